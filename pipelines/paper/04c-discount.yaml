name: How the cases' discount alone moves the excess ratio
model:
  kind: independent
  ploidy: 1
  cases: {mass: 10, concentration: 10, discount: 0.5}
  controls: {mass: 10, concentration: 10, discount: 0.5}
calling: {preset: paper}
forecast: {people: [100], copies: [1, 2, 5, 10]}
sweep:
  model.cases.discount: [0, 0.1, 0.3, 0.5, 0.7, 0.9]
charts:
  - title: Excess against discount
    table: excess
    x: model.cases.discount
    y: ratio
    lines: copies
