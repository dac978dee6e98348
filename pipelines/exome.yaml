# An exome study for a budget: a simulated pilot of 1,000 people in 1,000 genes, two masks, and
# Fisher's exact test at exome-wide significance.
name: An exome study of a rare disease
pilot:
  genotypes: ../test-data/annotated/pilot.vcf.gz    # its genes and consequences are VEP's, in INFO/CSQ
masks:
  lof:      {max_frequency: 0.01,  effect: {odds_ratio: 5}}
  missense: {max_frequency: 0.001, effect: {odds_ratio: 2.5, causal_fraction: 0.3}}
regions: {correction: none, associated_fraction: 0.01}
test: {kind: collapsing, level: 1.25e-6}            # 0.05 over 20,000 genes and two masks
calling: {preset: exome}
cost: {per_sample: 100, per_depth: 1}
design:
  budget: 5000000
  max_cases: 10000
  depth: {min: 10, max: 100, step: 5}
example_values: [cost.per_sample=100, cost.per_depth=1]
