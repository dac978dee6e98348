# 800 probands: sequence their parents too, or compare them with 100,000 controls who are already sequenced?
name: trios or public controls
reference: ../test-data/trios/genes.tsv.gz    # made-up genes, with frequencies, mutation rates and LOEUF
regions: {chromosomes: all, associated_fraction: 0.1}
masks:
  lof:
    genes: loeuf < 0.35                       # only constrained genes are tested
    max_frequency: 0.001
    effect: {relative_risk: 300}
calling: {preset: exome}
cost: {per_sample: 60, per_depth: 2}
assays:
  trios: {test: de-novo}
  public controls: {test: collapsing, existing_controls: 100000, max_controls: 100000, depth: 60}
design:
  budget: 450000
  max_cases: 800
  male_fraction: 0.56
  depth: {min: 20, max: 100, step: 10}
example_values: [cost.per_sample=60, cost.per_depth=2]
