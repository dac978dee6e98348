# Makes mixed/: ./rvplan simulate test-data/mixed.yaml --out test-data/mixed
name: 60 genes in three made-up ancestries
model:
  base: {mass: 2.5, concentration: 60, discount: 0.6}
  effect: {odds_ratio: 1}
regions: genes.bed
calling: {preset: exome}
simulate:
  cases: 0
  controls: 0
  depth: 50
  cohorts:
    - {name: north, people: 200, a: 1200, b: 1500}
    - {name: south, people: 100, a: 1500, b: 1000}
    - {name: island, people: 100, a: 100, b: 100}
