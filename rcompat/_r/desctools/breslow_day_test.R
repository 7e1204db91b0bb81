breslow_day_test <- function(x, OR = NA, correct = FALSE) {
  # Breslow and Day (1980) and Tarone (1985), from the defining equations.
  cells <- matrix(as.double(x), nrow = 4)
  informative <- apply(x, 3, function(stratum) all(rowSums(stratum) > 0, colSums(stratum) > 0))
  stopifnot(sum(informative) > 1)
  cells <- cells[, informative]
  if (is.na(OR)) {
    n <- colSums(cells)
    OR <- sum(cells[1, ] * cells[4, ] / n) / sum(cells[2, ] * cells[3, ] / n)
  }
  stopifnot(OR > 0, OR < Inf)
  # The excess on the diagonal whose removal leaves a stratum with the common odds ratio.
  diagonal <- c(1, -1, -1, 1)
  excess <- apply(cells, 2, function(k) {
    gap <- function(e) (k[1] - e) * (k[4] - e) - OR * (k[2] + e) * (k[3] + e)
    stats::uniroot(gap, c(-min(k[2:3]), min(k[c(1, 4)])), tol = 1e-300, maxiter = 5000)$root
  })
  variance <- 1 / colSums(1 / (cells - outer(diagonal, excess)))
  centre <- if (correct) sum(excess) / sum(variance) else 0
  statistic <- sum((excess - centre * variance)^2 / variance)
  df <- ncol(cells) - 1
  structure(class = "htest", list(
    statistic = c("X-squared" = statistic),
    parameter = c(df = df),
    p.value = 1 - stats::pchisq(statistic, df),
    method = if (correct) {
      "Breslow-Day Test on Homogeneity of Odds Ratios (with Tarone correction)"
    } else {
      "Breslow-Day test on Homogeneity of Odds Ratios"
    },
    data.name = deparse(substitute(x))
  ))
}
