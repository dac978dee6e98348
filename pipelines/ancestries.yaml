# Whom to sequence: the search chooses among three made-up ancestries. Give each a share instead to
# fix the mix, or add maximize: variants under design to look for new variants.
name: whom to sequence
pilot:
  genotypes: ../test-data/mixed/pilot.vcf.gz
  samples: ../test-data/mixed/samples.tsv
  ancestry: cohort                  # the sheet's column
  depth: 50
regions: {file: ../test-data/genes.bed, associated_fraction: 0.1}
effect: {odds_ratio: 2.5, causal_fraction: 0.5}
calling: {preset: exome}
test: {kind: collapsing, max_frequency: 0.001, level: 0.05}    # stratified by ancestry
cost: {per_sample: 50, per_depth: 1.5}
ancestries:
  north:  {}
  south:  {per_sample: 60, max_cases: 800}
  island: {per_sample: 90, max_cases: 300, max_controls: 1000}
design:
  budget: 400000
  depth: {min: 10, max: 60, step: 5}
example_values: [cost.per_sample=50, cost.per_depth=1.5]
