name: candidate genes in two masks
reference: frequencies.tsv
masks:
  lof:      {max_frequency: 0.01, effect: {odds_ratio: 4}}
  missense: {max_frequency: 0.01, effect: {odds_ratio: 2.5, causal_fraction: 0.3}}
regions: {associated_fraction: 0.5}
calling: {preset: exome}
test: {kind: collapsing, level: 0.05}
cost: {per_sample: 50, per_depth: 1.5}
design:
  budget: 2000000
  depth: {min: 10, max: 60, step: 5}
example_values: [cost.per_sample=50, cost.per_depth=1.5]
