# No pilot: the paper's first example, with its parameters given.
name: prior analysis
model:
  kind: independent
  ploidy: 1
  cases: {mass: 10, concentration: 4, discount: 0.2}
  controls: {mass: 7, concentration: 3, discount: 0.1}
calling: {rule: threshold, min_reads: 30, error_rate: 0.05}
test: {kind: variant-count, max_copies: 1, level: 1.0e-4}
cost: {per_depth: 1}
design:
  budget: 5000
  depth: {min: 20, max: 60, step: 1}
  balanced: true
