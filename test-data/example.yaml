# Makes example/: ./rvplan simulate test-data/example.yaml --out test-data/example
name: example pilot
model:
  kind: hierarchical
  base: {mass: 12, concentration: 6, discount: 0.55}
  cases: {a: 1.3e12, b: 1e12}       # no drift, and rare alleles 1.3 times as frequent
  controls: {a: 1e12, b: 1e12}
calling: {preset: genome}
simulate: {cases: 150, controls: 150, depth: 12}
