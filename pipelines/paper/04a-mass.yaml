name: How the cases' mass alone moves the excess ratio
model:
  kind: independent
  ploidy: 1
  cases: {mass: 10, concentration: 10, discount: 0.5}
  controls: {mass: 10, concentration: 10, discount: 0.5}
calling: {preset: paper}
forecast: {people: [100], copies: [1, 2, 5, 10]}
sweep:
  model.cases.mass: [1, 5, 10, 15, 20]
charts:
  - title: Excess against mass
    table: excess
    x: model.cases.mass
    y: ratio
    lines: copies
