# One burden test for each of 60 genes, and the design that makes the most discoveries.
name: gene by gene
pilot:
  genotypes: ../test-data/exome/pilot.vcf.gz
  samples: ../test-data/exome/samples.tsv
  depth: 50
regions:
  file: ../test-data/genes.bed
  objective: discoveries            # or any: the chance of at least one
  associated_fraction: 0.1
model:
  effect: {odds_ratio: 3, causal_fraction: 0.5, prevalence: 0.01}
calling: {preset: exome}
test: {kind: burden, max_frequency: 0.001, weights: beta, level: 0.05}    # divided among the genes
cost: {per_sample: 50, per_depth: 1.5}
design:
  budget: 400000
  depth: {min: 10, max: 80, step: 5}
example_values: [cost.per_sample=50, cost.per_depth=1.5]
