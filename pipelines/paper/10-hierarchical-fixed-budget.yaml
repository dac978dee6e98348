name: Power against depth for fixed budgets
model:
  kind: hierarchical
  cases: {a: 200, b: 100}
  controls: {a: 150, b: 100}
calling: {preset: paper}
# The paper gives no level for these experiments.
test: {kind: variant-count, max_copies: 1, level: 0.05}
cost: {per_depth: 1}
design:
  budget: 5000
  depth: {min: 20, max: 60, step: 1}
  balanced: true
curves: {budgets: [1000, 2000, 5000, 10000]}
sweep:
  base:
    "(5, 4, 0.5)":
      model.base: {mass: 5, concentration: 4, discount: 0.5}
    "(8, 5, 0.55)":
      model.base: {mass: 8, concentration: 5, discount: 0.55}
    "(10, 6, 0.6)":
      model.base: {mass: 10, concentration: 6, discount: 0.6}
charts:
  - title: Power
    table: power-by-depth
    x: depth
    y: power
    panels: base
    lines: budget
