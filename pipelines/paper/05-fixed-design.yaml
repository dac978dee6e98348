name: Power against sample size at fixed depths
model:
  kind: independent
  ploidy: 1
calling: {preset: paper}
test: {kind: variant-count, max_copies: 1, level: 1.0e-4}
design: {cases: 100, controls: 100, depth: 40}
curves:
  depths: [22, 25, 40]
  people: &sizes [10, 25, 50, 100, 150, 200, 300, 500, 750, 1000]
forecast: {people: *sizes, depths: [22, 25, 40]}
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
    table: power-by-size
    x: cases
    y: power
    panels: arms
    lines: depth
