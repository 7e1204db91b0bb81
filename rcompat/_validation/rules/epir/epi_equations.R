# The measures of one 2x2 table `x`, exposed in its first row, from their defining equations.

# Both limits of a ratio, from a function that gives the lower one.
epi_limits <- function(lower, x, ...) c(lower(x, ...), 1 / lower(x[2:1, ], ...))

epi_exact_odds_ratio <- function(x, level) {
  x <- round(x)
  roots <- conditional_roots(first_cell(x), level)
  if (all(x > 0)) roots else replace(roots, 1, epi_odds_ratio(x))
}

# Mid-P limits where R's uniroot stops on (1e-8, 1e8), or the true ones if they lie outside that.
epi_mid_p_limits <- function(x, level) {
  root <- function(f) tryCatch(uniroot(f, c(1e-8, 1e8))$root, error = function(e) positive_root(f))
  conditional_roots(first_cell(x), level, mid_p = TRUE, root = root)[-1]
}

# Fisher's p-values: the tail in the observed direction, and the two-sided one.
epi_fisher <- function(x) {
  x <- round(x)
  law <- first_cell_at(x)
  lean <- x[1, 1] * x[2, 2] - x[1, 2] * x[2, 1]
  sides <- c(if (lean >= 0) "greater", if (lean <= 0) "less")
  c(min(vapply(sides, conditional_p_value, 0, law = law)), conditional_p_value(law))
}

epi_odds_ratio <- function(x) (x[1, 1] / x[1, 2]) / (x[2, 1] / x[2, 2])
epi_risks <- function(x) x[, 1] / rowSums(x)
epi_risk_difference <- function(x) diff(rev(epi_risks(x)))

# Pearson's statistic about the table that has these margins and this odds ratio, with its sign.
epi_odds_score <- function(x, psi, correction = 0) {
  if (min(colSums(x)) == 0 || psi %in% c(0, Inf)) return(0)
  moved <- function(s) x + s * matrix(c(-1, 1, 1, -1), 2)
  excess <- function(s) (function(y) psi * y[1, 2] * y[2, 1] - y[1, 1] * y[2, 2])(moved(s))
  s <- uniroot(excess, c(-min(x[1, 2], x[2, 1]), min(diag(x))), tol = 1e-300)$root
  (s - correction) * sqrt(sum(1 / moved(s)))
}

# With a correction of one half, these are Cornfield's limits.
epi_odds_score_limits <- function(x, z, correction = 0) {
  lower <- function(x) {
    if (min(diag(x)) <= correction) return(0)
    positive_root(function(psi) z - epi_odds_score(x, psi, correction))
  }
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
  lower <- function(x) if (x[1, 1] == 0) 0 else positive_root(function(r) z - epi_ratio_score(x, r))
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

# Mee's statistic, with its sign: Pearson's about the likeliest risks that have this difference.
epi_difference_score <- function(x, difference) {
  risks <- function(second) pmin(pmax(second + c(difference, 0), 0), 1)
  slope <- function(second) {
    shares <- cbind(risks(second), 1 - risks(second))
    atan(sum(ifelse(x > 0, x / shares, 0) %*% c(1, -1)) / sum(x))
  }
  ends <- c(max(0, -difference), min(1, 1 - difference))
  second <- if (slope(ends[1]) <= 0) ends[1] else if (slope(ends[2]) >= 0) ends[2]
  else uniroot(slope, ends, tol = 1e-300)$root
  p <- risks(second)
  (epi_risk_difference(x) - difference) / sqrt(sum(p * (1 - p) / rowSums(x)))
}

epi_difference_limits <- function(x, z) {
  # Risks near 1 have few digits in 1 - p, so the commoner outcome takes the second column.
  if (sum(x[, 1]) > sum(x[, 2])) return(-rev(epi_difference_limits(x[, 2:1], z)))
  lower <- function(x) {
    estimate <- epi_risk_difference(x)
    if (estimate == -1) return(-1)
    gap <- function(difference) atan(epi_difference_score(x, difference)) - atan(z)
    uniroot(gap, c(-1, estimate), f.lower = 1, f.upper = -1, tol = 1e-300)$root
  }
  c(lower(x), -lower(x[2:1, ]))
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
