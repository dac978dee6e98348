name: Growth of variants and singletons in two populations, with 95% bands
model:
  kind: independent
  ploidy: 1
  # The paper prints these two as (mass, discount, concentration).
  cases: {mass: 10, concentration: 0.1, discount: 0.5}
  controls: {mass: 8, concentration: 1, discount: 0.3}
calling: {preset: paper}
forecast: {people: [1, 5, 10, 20, 50, 100, 200, 350, 500, 750, 1000]}
charts:
  - title: Distinct variants
    table: discovery
    x: people
    y: variants
    lines: arm
    style: bands
    where: {copies: all}
  - title: Singletons
    table: discovery
    x: people
    y: variants
    lines: arm
    style: bands
    where: {copies: 1}
  - title: Singletons per person
    table: discovery
    x: people
    y: per_person
    lines: arm
    log: both
    where: {copies: 1}
