# Right answers where epitools gives none.

# A call with its table stored as doubles, so that products of counts cannot overflow.
in_doubles <- function(call, env) eval(call, list(x = env$x + 0), env)

# The mid-P estimate and limits of one 2x2 table, as roots in the log of the odds ratio.
true_mid_p <- function(x, conf.level) {
  x <- round(x)
  support <- (x[1, 1] - min(diag(x))):(x[1, 1] + min(x[1, 2], x[2, 1]))
  logs <- dhyper(support, sum(x[, 1]), sum(x[, 2]), sum(x[1, ]), log = TRUE)
  steps <- support - x[1, 1]
  root <- function(side, tail) {
    if (!any(side * steps < 0)) return(exp(-side * Inf))
    gap <- function(log_odds) {
      weights <- exp(logs + log_odds * steps - max(logs + log_odds * steps))
      sum(weights * (1 + sign(side * steps)) / 2) / sum(weights) - tail
    }
    exp(uniroot(gap, c(-80, 80), tol = 1e-13)$root)
  }
  estimate <- if (length(steps) == 1) NaN else if (max(steps) == 0) Inf else root(1, 0.5)
  list(estimate = estimate, conf.int = vapply(c(1, -1), root, 0, (1 - conf.level) / 2))
}

# epitools' own oddsratio, with the true roots for each row on which its search fails.
oddsratio_with_roots <- function(call, env) {
  mended <- new.env(parent = asNamespace("epitools"))
  mended$or.midp <- function(x, conf.level, ...) {
    tryCatch(epitools::or.midp(x, conf.level), error = function(e) true_mid_p(x, conf.level))
  }
  for (name in c("oddsratio", "oddsratio.midp")) {
    mended[[name]] <- `environment<-`(getExportedValue("epitools", name), mended)
  }
  call[[1]] <- mended$oddsratio
  eval(call, env)
}
