name: How the cases' concentration alone moves the excess ratio
model:
  kind: independent
  ploidy: 1
  cases: {mass: 10, concentration: 10, discount: 0.5}
  controls: {mass: 10, concentration: 10, discount: 0.5}
calling: {preset: paper}
forecast: {people: [100], copies: [1, 2, 5, 10]}
sweep:
  model.cases.concentration: [1, 3, 5, 10, 15, 20]
charts:
  - title: Excess against concentration
    table: excess
    x: model.cases.concentration
    y: ratio
    lines: copies
