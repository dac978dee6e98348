# Measure the trait in many people and sequence only both extremes. The search chooses how many to
# screen, where to cut and the depth, and compares that with sequencing at random.
name: sampling from the tails
pilot:
  genotypes: ../test-data/exome/pilot.vcf.gz
  depth: 50
regions: {file: ../test-data/genes.bed, associated_fraction: 0.1}
trait: {kind: quantitative}
effect: {beta: 0.5, causal_fraction: 0.6}
calling: {preset: exome}
test: {kind: collapsing, max_frequency: 0.001, level: 0.05}
cost: {per_screened: 5, per_sample: 50, per_depth: 1.5}
design:
  budget: 500000
  sampling: tails
  max_screened: 100000
  depth: {min: 10, max: 60, step: 5}
example_values: [cost.per_screened=5, cost.per_sample=50, cost.per_depth=1.5]
