# A study in stages. Each run finds the completed ones, reads only what is new, and plans the next.
name: in stages
pilot:
  stages:
    - name: pilot
      genotypes: ../test-data/example/pilot.vcf.gz
      samples: ../test-data/example/samples.tsv
      depth: 12
  # Later stages are found by these patterns as they arrive.
  genotypes: "incoming/{stage}/calls.vcf.gz"
  samples: "incoming/{stage}/samples.tsv"
  depth: 12
calling: {preset: genome}
test:
  kind: burden
  level: 1.0e-6
  stage_weights: [0.3, 0.7]         # test all stages together; fix these before any data arrive
cost: {per_sample: 60, per_depth: 8}
design:
  power: 0.9
  max_budget: 200000                # for all stages
  depth: {min: 4, max: 40, step: 1}
example_values: [cost.per_sample=60, cost.per_depth=8]
