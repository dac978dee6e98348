name: Excess ratios against sample size and against frequency
model:
  kind: independent
  ploidy: 1
  # The paper prints these two as (mass, discount, concentration).
  cases: {mass: 10, concentration: 0.1, discount: 0.5}
  controls: {mass: 8, concentration: 1, discount: 0.3}
calling: {preset: paper}
forecast:
  people: [10, 30, 100, 300, 1000, 3000, 10000]
  copies: [1, 2, 3, 5, 10, 20, 50]
charts:
  - title: Excess against sample size
    table: excess
    x: people
    y: ratio
    lines: copies
    log: x
    where: {copies: [all, 1, 2, 5]}
  - title: Excess against frequency
    table: excess
    x: copies
    y: ratio
    lines: people
    where: {people: [100, 1000, 10000]}
