# No cases have been sequenced yet: the controls give the spectrum, and the effect is assumed.
name: controls only
pilot:
  genotypes: ../test-data/exome/pilot.vcf.gz
  samples: ../test-data/exome/samples.tsv
  depth: 50
model:
  effect:
    odds_ratio: 2
    reference_frequency: 0.001      # the odds ratio holds here, and is larger for rarer alleles
    causal_fraction: 0.15
    protective_fraction: 0.1        # which makes the test two-sided
    prevalence: 0.01
    controls: screened
calling:
  rule: likelihood                  # or alt-reads, threshold, or a table from your own lab
  min_quality: 20
  coverage_cv: 0.6
  target_bases: 150000              # each is a chance of a false call
test: {kind: burden, max_copies: 5, level: 0.001}
cost:
  fixed: 5000
  per_sample: {cases: 120, controls: 40}
  per_depth: 1.5
design:
  budget: 200000
  depth: [20, 30, 50, 100]          # what the centre sells
  max_cases: 600
  batch: 96
  # controls_per_case: 2
  # existing_controls: 1000         # needs one fixed depth
check: {replicates: 2000}
example_values: [cost.per_sample.cases=120, cost.per_sample.controls=40, cost.per_depth=1.5]
