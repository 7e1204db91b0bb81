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

# Each level's mid-P estimate and limits: epitools' own where its search succeeds, else the roots.
mid_p_rows <- function(x, conf.level, interval = c(0, 1000)) {
  t(vapply(2:nrow(x), function(level) {
    pair <- x[c(1, level), 1:2]
    tryCatch(
      epitools::oddsratio.midp(pair, conf.level = conf.level, interval = interval)$measure[2, ],
      error = function(e) unlist(true_mid_p(pair, conf.level))
    )
  }, numeric(3)))
}

# A mid-P call on which epitools stops. The other fields do not depend on the method, so they come
# from the same call with Wald's.
with_mid_p_roots <- function(call, env) {
  arguments <- lapply(as.list(call)[-1], eval, env)
  name <- as.character(call[[1]][[3]])
  search <- arguments[names(arguments) == "interval"]
  arguments[c("interval", if (name == "epitab") "oddsratio" else "method")] <- NULL
  wald <- if (name == "epitab") epitools::epitab else epitools::oddsratio.wald
  res <- do.call(wald, arguments)
  whole <- do.call(wald, modifyList(arguments, list(verbose = TRUE)))
  rows <- do.call(mid_p_rows, c(list(whole$x, whole$conf.level), search))
  if (name == "epitab") {
    res$tab[-1, 5:7] <- rows
    res$measure <- "midp"
  } else {
    res$measure[-1, ] <- rows
    attr(res, "method") <- attr(epitools::oddsratio.midp(c(50, 60, 70, 80)), "method")
  }
  res
}

# epitab on a table that has labels for its rows alone.
with_column_labels <- function(call, env) {
  x <- env$x
  colnames(x) <- c("col1", "col2")
  res <- eval(call, list(x = x), env)
  if (!is.null(res$x)) dimnames(res$x) <- dimnames(env$x)
  res
}
