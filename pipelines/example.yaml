# A simulated pilot of 150 cases and 150 controls, and the best follow-up for a budget.
name: example
pilot:
  genotypes: ../test-data/example/pilot.vcf.gz
  samples: ../test-data/example/samples.tsv
  depth: 12
calling: {preset: genome}
test: {kind: burden, max_copies: 1, level: 1.0e-4}
cost: {per_sample: 60, per_depth: 8}
design:
  budget: 60000
  depth: {min: 4, max: 40, step: 1}
example_values: [cost.per_sample=60, cost.per_depth=8]
