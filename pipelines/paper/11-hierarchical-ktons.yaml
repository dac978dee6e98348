name: Tests of exactly k and of at most k copies, for one budget
model:
  kind: hierarchical
  cases: {a: 200, b: 100}
  controls: {a: 150, b: 100}
calling: {preset: paper}
# The paper gives no level for these experiments.
test: {kind: variant-count, level: 0.05}
cost: {per_depth: 1}
design:
  budget: 5000
  depth: {min: 20, max: 60, step: 1}
  balanced: true
curves: {budgets: [5000]}
sweep:
  base:
    "(5, 4, 0.5)":
      model.base: {mass: 5, concentration: 4, discount: 0.5}
    "(8, 5, 0.55)":
      model.base: {mass: 8, concentration: 5, discount: 0.55}
    "(10, 6, 0.6)":
      model.base: {mass: 10, concentration: 6, discount: 0.6}
  rare:
    exactly 1: {test.copies: 1}
    exactly 2: {test.copies: 2}
    exactly 3: {test.copies: 3}
    exactly 4: {test.copies: 4}
    exactly 5: {test.copies: 5}
    at most 2: {test.max_copies: 2}
    at most 3: {test.max_copies: 3}
    at most 4: {test.max_copies: 4}
    at most 5: {test.max_copies: 5}
charts:
  - title: Exactly k copies
    table: power-by-depth
    x: depth
    y: power
    panels: base
    lines: rare
    where: {rare: [exactly 1, exactly 2, exactly 3, exactly 4, exactly 5]}
  - title: At most k copies
    table: power-by-depth
    x: depth
    y: power
    panels: base
    lines: rare
    where: {rare: [exactly 1, at most 2, at most 3, at most 4, at most 5]}
