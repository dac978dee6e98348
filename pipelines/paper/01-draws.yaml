name: Draws from the beta-Bernoulli model, and what lower depths find of them
model:
  kind: independent
  ploidy: 1
calling: {preset: paper}
forecast: {draw: 100, people: [100], depths: [complete, 25, 30, 35]}
sweep:
  process:
    "(5, 5, 0.1)":
      model.cases: {mass: 5, concentration: 5, discount: 0.1}
      model.controls: {mass: 5, concentration: 5, discount: 0.1}
    "(8, 7, 0.2)":
      model.cases: {mass: 8, concentration: 7, discount: 0.2}
      model.controls: {mass: 8, concentration: 7, discount: 0.2}
    "(10, 15, 0.3)":
      model.cases: {mass: 10, concentration: 15, discount: 0.3}
      model.controls: {mass: 10, concentration: 15, discount: 0.3}
charts:
  - title: Who carries what
    table: draw
    x: variant
    y: person
    panels: process
    style: dots
    where: {arm: cases}
  - title: Distinct variants
    table: draw-growth
    x: people
    y: variants
    panels: process
    lines: measure
    where: {arm: cases, depth: complete, measure: [all, 1 copy, 2 copies, at most 5 copies]}
  - title: Variants called
    table: draw-growth
    x: people
    y: variants
    panels: process
    lines: depth
    where: {arm: cases, measure: all}
