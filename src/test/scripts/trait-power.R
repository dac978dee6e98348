#!/usr/bin/env Rscript
# Prints src/test/resources/reference/power-traits.tsv: how often the SKAT package, lm and fisher.test reject
# when people and their traits are simulated one by one. It needs the package SKAT, and about 30 minutes of one core.
suppressMessages(library(SKAT))
studies <- 10000

# Each variant's copies in a million chromosomes.
genes <- list(
  rare = c(20, 20, 30, 30, 40, 50, 50, 60, 80, 100, 100, 150, 200, 300, 400),
  founder = c(20, 30, 50, 50, 100, 200, 4000),
  large = round(20 * 1.15^(0:39)))

scenarios <- read.table(header = TRUE, text = "
  gene    test      people screened beta causal reversed covariates level
  rare    burden    6000   6000     1.1  1      0        0          2.5e-6
  founder burden    3000   3000     0.9  0.7    0        0.4        2.5e-6
  large   burden    2000   2000     0.8  0.4    0.2      0          1e-3
  rare    skat      6000   6000     1.5  1      0.5      0          2.5e-6
  rare    skat      3000   3000     1.5  0.5    0        0.4        1e-3
  founder skat      3000   3000     1    0.7    0.3      0          2.5e-6
  large   skat      3000   3000     0.9  0.4    0.5      0          2.5e-6
  large   skat      2000   2000     0.4  1      0        0.3        1e-3
  rare    tails     2000   20000    0.8  1      0        0          2.5e-6
  founder tails     1000   5000     0.8  0.7    0        0.4        1e-3
  large   tails     1000   20000    0.5  0.6    0.1      0          2.5e-6
  large   tails     2000   2500     0.8  0.5    0        0          1e-3
  rare    tails     600    30000    1    0.8    0        0          1e-3
  large   tail-skat 1500   10000    0.6  0.5    0.5      0          1e-3")

p_value <- function(s) {
  frequency <- genes[[s$gene]] / 1e6
  n <- s$screened
  carriers <- lapply(rbinom(length(frequency), 2 * n, frequency), function(k) (sample.int(2 * n, k) + 1) %/% 2)
  effect <- s$beta * (runif(length(frequency)) < s$causal) * ifelse(runif(length(frequency)) < s$reversed, -1, 1)
  x <- rnorm(n)
  y <- sqrt(s$covariates) * x + sqrt(1 - s$covariates) * rnorm(n)
  for (v in seq_along(carriers)) for (person in carriers[[v]]) y[person] <- y[person] + effect[v]
  chosen <- seq_len(n)
  if (s$people < n) {
    ranks <- order(.lm.fit(cbind(1, x), y)$residuals)
    chosen <- c(tail(ranks, s$people / 2), head(ranks, s$people / 2))
    upper <- rep(1:0, each = s$people / 2)
  }
  g <- sapply(carriers, function(own) tabulate(own, n)[chosen])
  g <- g[, colSums(g) > 0 & colSums(g) <= 0.01 * 2 * s$people, drop = FALSE]
  if (ncol(g) == 0) return(1)
  carries <- rowSums(g) > 0
  switch(s$test,
    burden = summary(lm(y ~ carries + x))$coefficients[2, 4],
    skat = SKAT(g, SKAT_Null_Model(y ~ x, out_type = "C"))$p.value,
    tails = fisher.test(table(carries, upper), conf.int = FALSE)$p.value,
    "tail-skat" = SKAT(g, SKAT_Null_Model(upper ~ 1, out_type = "D", Adjustment = FALSE))$p.value)
}

scenarios$power <- sapply(seq_len(nrow(scenarios)), function(row) {
  set.seed(row)
  s <- as.list(scenarios[row, ])
  mean(replicate(studies, suppressWarnings(p_value(s))) <= s$level)
})
scenarios$copies <- sapply(genes[scenarios$gene], paste, collapse = ",")
write.table(scenarios, sep = "\t", quote = FALSE, row.names = FALSE)
