# The rule of Masoero, Schraiber and Broderick (2021): 30 error-free reads at the site.
calling: {rule: threshold, min_reads: 30, error_rate: 0.05}
