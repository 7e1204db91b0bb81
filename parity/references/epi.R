# Right answers for the places where epi.2by2 gives none, each from its defining equation.

# Tail probabilities of the first cell, with the observed table counting half.
mid_p_tails <- function(tab) {
  support <- max(0, tab[1, 1] - tab[2, 2]):(tab[1, 1] + min(tab[1, 2], tab[2, 1]))
  central <- dhyper(support, sum(tab[, 1]), sum(tab[, 2]), sum(tab[1, ]), log = TRUE)
  steps <- support - tab[1, 1]
  function(psi, side) {
    weight <- central + steps * log(psi)
    weight <- exp(weight - max(weight))
    sum(weight * (1 + side * sign(steps)) / 2) / sum(weight)
  }
}

# The root on (0, Inf) of a monotone function, to the last digits.
true_ratio <- function(f, guess = 1) {
  exp(uniroot(function(t) f(exp(t)), log(guess) + c(-0.01, 0.01), extendInt = "yes", tol = 1e-14)$root)
}

# epiR's "Cornfield" limits: mid-P limits, by uniroot on (1e-8, 1e8) if they lie there.
mid_p_limits <- function(tab, conf.level) {
  tail <- mid_p_tails(tab)
  limit <- function(side) {
    f <- function(psi) tail(psi, side) - (1 - conf.level) / 2
    if (f(1e-8) * f(1e8) > 0) true_ratio(f) else uniroot(f, c(1e-8, 1e8))$root
  }
  c(if (min(diag(tab)) == 0) 0 else limit(1), if (tab[1, 2] * tab[2, 1] == 0) Inf else limit(-1))
}

exposure_table <- function(call, env) {
  given <- arguments_of(call, env, list(outcome = "as.columns"))
  tab <- given$dat
  if (is.data.frame(tab)) tab <- tapply(tab[[3]], tab[1:2], sum)
  if (is.null(dim(tab))) tab <- matrix(tab, 2, byrow = TRUE)
  unname(unclass(if (given$outcome == "as.rows") t(tab) else tab))
}

with_mid_p <- function(res, call, env) {
  if (!"OR.strata.cfield" %in% names(res$massoc.detail)) return(res)
  tab <- exposure_table(call, env)
  est <- res$massoc.detail$OR.strata.wald$est
  limits <- if (is.nan(est)) c(NaN, NaN) else mid_p_limits(round(tab), res$conf.level)
  res$massoc.detail$OR.strata.cfield <- data.frame(est = est, lower = limits[1], upper = limits[2])
  res
}

# The likeliest second proportion when the first is link(second), by bisection on the score.
constrained_fit <- function(tab, link, slope, range) {
  part <- function(count, p) if (count == 0) 0 else count / p
  for (halving in 1:110) {
    p2 <- mean(range)
    p1 <- min(max(link(p2), 0), 1)
    score <- slope(p2) * (part(tab[1, 1], p1) - part(tab[1, 2], 1 - p1)) +
      part(tab[2, 1], p2) - part(tab[2, 2], 1 - p2)
    range[if (isTRUE(score > 0)) 1 else 2] <- p2
  }
  c(p1, p2)
}

difference_limits <- function(tab, conf.level) {
  n <- rowSums(tab)
  est <- tab[1, 1] / n[1] - tab[2, 1] / n[2]
  excess <- function(delta) {
    p <- constrained_fit(tab, function(p) p + delta, function(p) 1, c(max(0, -delta), min(1, 1 - delta)))
    atan((est - delta)^2 / sum(p * (1 - p) / n)) - atan(qchisq(conf.level, 1))
  }
  limit <- function(end) {
    if (est == end) return(end)
    uniroot(excess, sort(c(est + (end - est) * 1e-13, end)), tol = 1e-300)$root
  }
  unname(c(est, limit(-1), limit(1)))
}

# Limits of a ratio: where Pearson's statistic about the constrained fit reaches its quantile.
ratio_limits <- function(tab, conf.level, fit, at_zero, at_infinity) {
  n <- rowSums(tab)
  signed <- function(ratio) {
    p <- fit(ratio)
    gap <- tab[, 1] - n * p
    terms <- ifelse(abs(gap) < 1e-12, 0, gap^2 / (n * p * (1 - p)))
    sign(gap[1] - gap[2]) * sqrt(sum(terms))
  }
  z <- sqrt(qchisq(conf.level, 1))
  c(
    if (at_zero) 0 else true_ratio(function(ratio) signed(ratio) - z),
    if (at_infinity) Inf else true_ratio(function(ratio) signed(ratio) + z)
  )
}

odds_ratio_limits <- function(tab, conf.level) {
  fit <- function(psi) {
    constrained_fit(tab, function(p) psi * p / (1 - p + psi * p), function(p) psi / (1 - p + psi * p)^2, 0:1)
  }
  est <- (tab[1, 1] / tab[1, 2]) / (tab[2, 1] / tab[2, 2])
  c(est, ratio_limits(tab, conf.level, fit, min(diag(tab)) == 0, tab[1, 2] * tab[2, 1] == 0))
}

risk_ratio_limits <- function(tab, conf.level) {
  fit <- function(ratio) constrained_fit(tab, function(p) ratio * p, function(p) ratio, c(0, min(1, 1 / ratio)))
  risks <- tab[, 1] / rowSums(tab)
  c(risks[1] / risks[2], ratio_limits(tab, conf.level, fit, tab[1, 1] == 0, tab[2, 1] == 0))
}

# epiR's own function, with the true roots standing in for each search that stops with an error.
epi_mended <- function(call, env) {
  guarded <- function(name, fallback) {
    search <- utils::getFromNamespace(name, "epiR")
    function(dat, ...) tryCatch(search(dat, ...), error = function(e) fallback(unname(unclass(dat)), ...))
  }
  helpers <- list(
    zARscore = guarded("zARscore", function(tab, level, units) difference_limits(tab, level) * units),
    zORscore = guarded("zORscore", odds_ratio_limits),
    zRRscore = guarded("zRRscore", function(tab, level) risk_ratio_limits(t(tab), level))
  )
  mended <- epiR::epi.2by2
  environment(mended) <- list2env(helpers, parent = environment(mended))
  call[[1]] <- mended
  eval(call, env)
}
