name: Singletons and power against sample size, for H0 (cohort) and H0* (exclusive)
model:
  kind: hierarchical
  cases: {a: 200, b: 100}
  controls: {a: 150, b: 100}
calling: {preset: paper}
# The paper gives no level for these experiments.
test: {kind: variant-count, max_copies: 1, level: 0.05}
design: {cases: 100, controls: 100, depth: 40}
curves:
  depths: [22, 25, 40]
  people: &sizes [10, 25, 50, 100, 150, 200, 300, 500, 750, 1000]
forecast: {people: *sizes, depths: [22, 25, 40]}
sweep:
  base:
    "(5, 4, 0.5)":
      model.base: {mass: 5, concentration: 4, discount: 0.5}
    "(8, 5, 0.55)":
      model.base: {mass: 8, concentration: 5, discount: 0.55}
    "(10, 6, 0.6)":
      model.base: {mass: 10, concentration: 6, discount: 0.6}
  test.rare_in: [cohort, exclusive]
charts:
  - title: Singletons
    table: discovery
    x: people
    y: variants
    panels: base
    lines: [depth, arm]
    where: {copies: 1, exclusive: false, test.rare_in: cohort}
  - title: Power
    table: power-by-size
    x: cases
    y: power
    panels: [test.rare_in, base]
    lines: depth
