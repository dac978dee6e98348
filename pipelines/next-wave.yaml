# 5,000 trios have been analysed. How many more genes will a further 3 million find, and at what depth?
name: the next wave
evidence: {file: ../test-data/trios/wave1.tsv, trios: 5000}    # made-up de novo mutations
reference: ../test-data/trios/genes.tsv.gz                     # mutation rates, and LOEUF
regions: {chromosomes: all}
calling: {preset: exome}
cost: {per_sample: 60, per_depth: 2}
design:
  budget: 3000000
  depth: {min: 20, max: 100, step: 5}
example_values: [cost.per_sample=60, cost.per_depth=2]
