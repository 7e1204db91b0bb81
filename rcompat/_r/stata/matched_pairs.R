matched_pairs <- function(x, conf.level = 0.95) {
  # Fleiss, Levin and Paik (2003), chapter 13. Each count says who in the pair is exposed.
  both <- as.double(x[1, 1])
  case <- as.double(x[1, 2])
  control <- as.double(x[2, 1])
  neither <- as.double(x[2, 2])
  n <- both + case + control + neither
  discordant <- case + control
  tail <- (1 - conf.level) / 2
  z <- stats::qnorm(tail, lower.tail = FALSE)
  around <- function(est, margin) c(est, est + c(-1, 1) * if (is.finite(margin)) margin else NaN)
  log_wald <- function(top, bottom) {
    exp(around(log(top / bottom), z * sqrt(discordant / (top * bottom))))
  }
  least_odds <- function(top, bottom) {
    stats::qbeta(tail, top, bottom + 1) / stats::qbeta(tail, bottom + 1, top, lower.tail = FALSE)
  }
  products <- case * control + discordant * neither
  relative_sd <- sqrt((discordant + neither) * products - case * control * neither) /
    (case + neither)^2
  measures <- rbind(
    difference = around(
      (case - control) / n, (z * sqrt((discordant * n - (case - control)^2) / n) + 1) / n
    ),
    ratio = log_wald(both + case, both + control),
    "relative difference" = around((case - control) / (case + neither), z * relative_sd),
    "odds ratio" = c(case / control, least_odds(case, control), 1 / least_odds(control, case))
  )
  colnames(measures) <- c("est", "lower", "upper")
  statistic <- (case - control)^2 / discordant
  list(
    table = x,
    statistic = c("McNemar's chi-squared" = statistic),
    parameter = c(df = 1),
    p.value = stats::pchisq(statistic, 1, lower.tail = FALSE),
    exact.p.value = min(1, 2 * stats::pbinom(min(case, control), discordant, 0.5)),
    proportions = c(cases = both + case, controls = both + control) / n,
    measures = as.data.frame(measures),
    odds.ratio.wald = structure(log_wald(case, control)[-1], conf.level = conf.level),
    conf.level = conf.level,
    method = "Matched case-control pairs",
    data.name = deparse(substitute(x))
  )
}
