mcnemar_exact <- function(x, conf.level = 0.95) {
  # Liddell (1983): given their sum, the first discordant count is binomial.
  above <- as.double(x[1, 2])
  below <- as.double(x[2, 1])
  tail <- (1 - conf.level) / 2
  least_odds <- function(top, bottom) {
    stats::qbeta(tail, top, bottom + 1) / stats::qbeta(tail, bottom + 1, top, lower.tail = FALSE)
  }
  limits <- c(least_odds(above, below), 1 / least_odds(below, above))
  structure(class = "htest", list(
    statistic = c(b = above),
    parameter = c(c = below),
    p.value = min(1, 2 * stats::pbinom(min(above, below), above + below, 0.5)),
    conf.int = structure(limits, conf.level = conf.level),
    estimate = c("odds ratio" = if (above + below > 0) above / below else NA_real_),
    null.value = c("odds ratio" = 1),
    alternative = "two.sided",
    method = "Exact McNemar test (with central confidence intervals)",
    data.name = deparse(substitute(x))
  ))
}
