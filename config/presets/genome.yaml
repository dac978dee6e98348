# Short-read whole genomes: three reads must carry the allele, and coverage is fairly even.
# These are round values to start from. Use coverage_cv: auto, or a sensitivity table, for your own lab.
calling: {rule: alt-reads, min_reads: 3, error_rate: 0.01, coverage_cv: 0.25}
