format_version: 1
name: released
pilot: {spectra: spectrum.tsv, depth: 35}
model: {kind: independent, ploidy: 2}
calling: {rule: threshold, min_reads: 30, error_rate: 0.05}
test: {kind: variant-count, rare_in: cohort, max_copies: 1, level: 1.0e-4}
cost: {fixed: 0, per_sample: {cases: 2, controls: 1}, per_depth: 1}
design: {budget: 20000, depth: {min: 20, max: 60, step: 1}, balanced: true}
