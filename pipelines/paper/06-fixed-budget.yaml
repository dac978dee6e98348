name: Power against depth for fixed budgets
model:
  kind: independent
  ploidy: 1
calling: {preset: paper}
test: {kind: variant-count, max_copies: 1, level: 1.0e-4}
cost: {per_depth: 1}
design:
  budget: 5000
  depth: {min: 20, max: 60, step: 1}
  balanced: true
curves: {budgets: [1000, 2000, 5000, 10000]}
sweep:
  arms:
    "(10, 4, 0.2) against (7, 3, 0.1)":
      model.cases: {mass: 10, concentration: 4, discount: 0.2}
      model.controls: {mass: 7, concentration: 3, discount: 0.1}
    "(15, 8, 0.5) against (14, 6, 0.4)":
      model.cases: {mass: 15, concentration: 8, discount: 0.5}
      model.controls: {mass: 14, concentration: 6, discount: 0.4}
    "(24, 12, 0.5) against (20, 10, 0.3)":
      model.cases: {mass: 24, concentration: 12, discount: 0.5}
      model.controls: {mass: 20, concentration: 10, discount: 0.3}
charts:
  - title: Power
    table: power-by-depth
    x: depth
    y: power
    panels: arms
    lines: budget
