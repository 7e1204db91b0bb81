# The measures of one 2x2 table `x`, exposed in its first row, from their defining equations.

# The root of a function that rises over the positive numbers, to the last digits.
epi_root <- function(rising) {
  exp(uniroot(function(t) rising(exp(t)), c(-1, 1), extendInt = "upX", tol = 1e-15)$root)
}

# Both limits of a ratio, from a function that gives the lower one.
epi_limits <- function(lower, x, ...) c(lower(x, ...), 1 / lower(x[2:1, ], ...))

# Given the margins, and as a function of the odds ratio: the probabilities that the first cell is
# above and is at its observed value, and its mean distance from that.
epi_tails <- function(x) {
  step <- seq(-min(diag(x)), min(x[1, 2], x[2, 1]))
  logs <- dhyper(x[1, 1] + step, sum(x[, 1]), sum(x[, 2]), sum(x[1, ]), log = TRUE)
  function(psi) {
    tilted <- logs + step * log(psi)
    near <- which(tilted > max(tilted) - 100)
    weights <- proportions(exp(tilted[near] - max(tilted)))
    c(sum(weights[step[near] > 0]), sum(weights[step[near] == 0]), sum(weights * step[near]))
  }
}

epi_exact_odds_ratio <- function(x, level) {
  x <- round(x)
  lower <- function(x, tails = epi_tails(x)) {
    if (min(diag(x)) == 0) 0 else epi_root(function(psi) sum(tails(psi)[1:2]) - (1 - level) / 2)
  }
  tails <- epi_tails(x)
  c(if (all(x > 0)) epi_root(function(psi) tails(psi)[3]) else epi_odds_ratio(x), epi_limits(lower, x))
}

# Mid-P limits where R's uniroot stops on (1e-8, 1e8), or the true ones if they lie outside that.
epi_mid_p_limits <- function(x, level) {
  x <- round(x)
  excess <- function(tails) sum(tails[1:2] * c(1, 0.5)) - (1 - level) / 2
  root <- function(f) tryCatch(uniroot(f, c(1e-8, 1e8))$root, error = function(e) epi_root(f))
  up <- epi_tails(x)
  down <- epi_tails(x[2:1, ])
  c(
    if (min(diag(x)) > 0) root(function(psi) excess(up(psi))) else 0,
    if (x[1, 2] * x[2, 1] > 0) root(function(psi) -excess(down(1 / psi))) else Inf
  )
}

# Fisher's p-values: the tail in the observed direction, and the two-sided one.
epi_fisher <- function(x) {
  x <- round(x)
  step <- seq(-min(diag(x)), min(x[1, 2], x[2, 1]))
  p <- dhyper(x[1, 1] + step, sum(x[, 1]), sum(x[, 2]), sum(x[1, ]))
  lean <- x[1, 1] * x[2, 2] - x[1, 2] * x[2, 1]
  tails <- c(if (lean >= 0) sum(p[step >= 0]), if (lean <= 0) sum(p[step <= 0]))
  pmin(c(min(tails), sum(p[p <= p[step == 0] * (1 + 1e-7)])), 1)
}

epi_odds_ratio <- function(x) (x[1, 1] / x[1, 2]) / (x[2, 1] / x[2, 2])
epi_risks <- function(x) x[, 1] / rowSums(x)

# Pearson's statistic about the table that has these margins and this odds ratio, with its sign.
epi_odds_score <- function(x, psi) {
  if (min(colSums(x)) == 0 || psi %in% c(0, Inf)) return(0)
  moved <- function(s) x + s * matrix(c(-1, 1, 1, -1), 2)
  excess <- function(s) (function(y) psi * y[1, 2] * y[2, 1] - y[1, 1] * y[2, 2])(moved(s))
  s <- uniroot(excess, c(-min(x[1, 2], x[2, 1]), min(diag(x))), tol = 1e-300)$root
  s * sqrt(sum(1 / moved(s)))
}

epi_odds_score_limits <- function(x, z) {
  lower <- function(x) if (min(diag(x)) == 0) 0 else epi_root(function(psi) z - epi_odds_score(x, psi))
  epi_limits(lower, x)
}

# Koopman's statistic, with its sign: Pearson's about the likeliest risks that have this ratio.
epi_ratio_score <- function(x, ratio) {
  n <- rowSums(x)
  first <- (n[1] + x[2, 1]) * ratio
  second <- x[1, 1] + n[2]
  spread <- sqrt((first - second)^2 + 4 * ratio * prod(x[, 2]))
  p <- c(ratio, 1) * 2 * sum(x[, 1]) / (first + second + spread)
  variance <- sum(c(1, ratio^2) * p * (1 - p) / n)
  if (variance > 0) unname(sum(c(1, -ratio) * epi_risks(x)) / sqrt(variance)) else 0
}

epi_ratio_score_limits <- function(x, z) {
  lower <- function(x) if (x[1, 1] == 0) 0 else epi_root(function(r) z - epi_ratio_score(x, r))
  epi_limits(lower, x)
}

# The same limits where R's uniroot stops, between the estimate and four times Wald's limit.
epi_koopman_limits <- function(x, z) {
  cases <- ifelse(x[, 1] == 0, 0.5, x[, 1])
  centre <- (cases[1] / sum(x[1, ])) / (cases[2] / sum(x[2, ]))
  reach <- 4 * exp(z * sqrt(max(0, sum(1 / cases - 1 / rowSums(x)))))
  root <- function(ends) uniroot(function(r) epi_ratio_score(x, r)^2 - z^2, centre * ends)$root
  tryCatch(
    c(if (x[1, 1] > 0) root(c(1 / reach, 1)) else 0, if (x[2, 1] > 0) root(c(1, reach)) else Inf),
    error = function(e) epi_ratio_score_limits(x, z)
  )
}

# The odds of one row, with limits from the quantiles of the binomial that was observed.
epi_row_odds <- function(row, level) {
  n <- round(sum(row))
  quantile <- function(p) {
    least_whole(function(k) pbinom(k, n, row[1] / sum(row)) >= p * (1 - 2e-15), 0, n)
  }
  shares <- vapply(c((1 - level) / 2, 1 - (1 - level) / 2), quantile, 0) / sum(row)
  c(row[1] / row[2], shares / (1 - shares))
}
