# Half of the causal variants protect, which cancels in a burden test but not in SKAT.
name: SKAT with mixed effects
pilot:
  genotypes: ../test-data/exome/pilot.vcf.gz
  samples: ../test-data/exome/samples.tsv
  depth: 50
regions:
  file: ../test-data/genes.bed
  associated_fraction: 0.1
model:
  effect: {odds_ratio: 3, causal_fraction: 0.4, protective_fraction: 0.5, prevalence: 0.01}
calling: {preset: exome}
test: {kind: skat, max_frequency: 0.01, level: 0.05}
cost: {per_sample: 50, per_depth: 1.5}
design:
  budget: 400000
  depth: {min: 10, max: 80, step: 5}
  balanced: true
example_values: [cost.per_sample=50, cost.per_depth=1.5]
