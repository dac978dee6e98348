name: Diploid draws from the hierarchical model, with heterozygous and homozygous sites
model:
  kind: hierarchical
  cases: {a: 200, b: 100}
  controls: {a: 100, b: 100}
calling: {preset: paper}
forecast: {draw: 50, people: [50], depths: [complete, 30]}
sweep:
  base:
    "(20, 10, 0.1)":
      model.base: {mass: 20, concentration: 10, discount: 0.1}
    "(25, 15, 0.2)":
      model.base: {mass: 25, concentration: 15, discount: 0.2}
    "(30, 20, 0.3)":
      model.base: {mass: 30, concentration: 20, discount: 0.3}
charts:
  - title: Genotypes
    table: draw
    x: variant
    y: person
    panels: [base, arm]
    lines: copies
    style: dots
  - title: Sites
    table: draw-growth
    x: people
    y: variants
    panels: [base, measure]
    lines: [arm, depth]
    where: {measure: [heterozygous, homozygous]}
