# Makes exome/: ./rvplan simulate test-data/exome.yaml --out test-data/exome
name: 60 genes in 400 controls
model:
  base: {mass: 2.5, concentration: 60, discount: 0.6}
  effect: {odds_ratio: 1}
regions: genes.bed
calling: {preset: exome}
simulate: {cases: 0, controls: 400, depth: 50}
