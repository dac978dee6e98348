# A measured trait in one group: the least cost of 80% mean power over 60 made-up genes.
name: a measured trait
pilot:
  genotypes: ../test-data/exome/pilot.vcf.gz
  depth: 50
regions: {file: ../test-data/genes.bed, associated_fraction: 0.1}
trait: {kind: quantitative, variance_explained: 0.3}    # covariates remove 30% of the variance
effect: {beta: 0.5, causal_fraction: 0.6}               # in standard deviations
calling: {preset: exome}
test: {kind: burden, max_frequency: 0.001, level: 0.05} # divided among the genes; or skat
cost: {per_sample: 50, per_depth: 1.5}
design:
  power: 0.8
  depth: {min: 10, max: 60, step: 5}
check: {replicates: 1000}
example_values: [cost.per_sample=50, cost.per_depth=1.5]
