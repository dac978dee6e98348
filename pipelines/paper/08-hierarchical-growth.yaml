name: How the cases' a moves their variants, singletons and doubletons, shared or exclusive
model:
  kind: hierarchical
  base: {mass: 10, concentration: 4, discount: 0.7}
  cases: {a: 150, b: 100}
  controls: {a: 100, b: 100}
calling: {preset: paper}
forecast: {people: [1, 5, 10, 25, 50, 100, 150, 200], copies: [1, 2]}
sweep:
  model.cases.a: [150, 200, 250]
charts:
  - title: In cases
    table: discovery
    x: people
    y: variants
    panels: copies
    lines: model.cases.a
    style: bands
    where: {arm: cases, exclusive: false}
  - title: In cases only
    table: discovery
    x: people
    y: variants
    panels: copies
    lines: model.cases.a
    style: bands
    where: {arm: cases, exclusive: true}
