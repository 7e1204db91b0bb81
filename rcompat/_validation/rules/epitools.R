# The routes for the functions of epitools.

# The median-unbiased estimate of one 2x2 table, and its mid-P limits.
true_mid_p <- function(x, conf.level) {
  law <- first_cell(x)
  roots <- conditional_roots(law, conf.level, mid_p = TRUE)
  if (length(law$step) == 1) replace(roots, 1, NaN) else roots
}

# Each level's mid-P estimate and limits: epitools' own where its search succeeds, else the roots.
mid_p_rows <- function(x, conf.level, interval = c(0, 1000)) {
  t(vapply(2:nrow(x), function(level) {
    pair <- x[c(1, level), 1:2]
    tryCatch(
      epitools::oddsratio.midp(pair, conf.level = conf.level, interval = interval)$measure[2, ],
      error = function(e) true_mid_p(pair, conf.level)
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

mid_p_test <- function(x) {
  law <- first_cell_at(x)
  2 * min(vapply(c("less", "greater"), conditional_p_value, 0, law = law, mid_p = TRUE), 0.5)
}

# Given all the cases of two levels, those of the second are binomial. This is the upper tail with
# half the observed count, at given odds. The smaller share is used, so that it keeps its digits.
mid_p_of_cases <- function(cases, odds) {
  n <- sum(cases)
  if (odds > 1) mean(pbinom(cases[1] - 0:1, n, 1 / (1 + odds)))
  else mean(pbinom(cases[2] - 0:1, n, odds / (1 + odds), lower.tail = FALSE))
}

# For cases and person-time in two rows, the reference first.
rate_ratio_roots <- function(x, conf.level) {
  at <- function(cases, tail) {
    if (cases[2] == 0) 0 else positive_root(function(odds) mid_p_of_cases(cases, odds) - tail)
  }
  cases <- x[, 1]
  tail <- (1 - conf.level) / 2
  estimate <- if (cases[1] > 0) at(cases, 0.5) else if (cases[2] > 0) Inf else NaN
  c(estimate, at(cases, tail), 1 / at(rev(cases), tail)) * x[1, 2] / x[2, 2]
}

rate_tests <- function(x) {
  odds <- x[2, 2] / x[1, 2]
  shares <- x[, 2] / sum(x[, 2])
  statistic <- (x[2, 1] - sum(x[, 1]) * shares[2])^2 / (sum(x[, 1]) * prod(shares))
  tails <- c(mid_p_of_cases(x[, 1], odds), mid_p_of_cases(rev(x[, 1]), 1 / odds))
  c(if (all(x[, 1] %% 1 == 0)) 2 * min(tails) else NaN, upper_tail(statistic, 1))
}

# A result of oddsratio, riskratio or rateratio with true roots, and p-values from their own tails.
ratios_by_definition <- function(res, measure, estimator, conf.level) {
  counts <- res$data[-nrow(res$data), 1:2, drop = FALSE]
  for (level in 2:nrow(counts)) {
    x <- counts[c(1, level), ]
    if (measure == "rateratio") res$p.value[level, ] <- rate_tests(x)
    else res$p.value[level, 1] <- mid_p_test(x)
    given <- res$measure[level, ]
    res$measure[level, ] <- switch(paste(measure, estimator),
      "oddsratio midp" = true_mid_p(x, conf.level),
      "oddsratio fisher" = conditional_roots(first_cell(x), conf.level),
      "oddsratio small" = replace(given, 2, if (isTRUE(given[1] < given[2])) given[1] else given[2]),
      "rateratio midp" = rate_ratio_roots(x, conf.level),
      given
    )
  }
  res
}

ESTIMATORS <- c("midp", "fisher", "wald", "small", "boot")

epitools_without_faults <- function(call, env) {
  parts <- strsplit(as.character(call[[1]][[3]]), ".", fixed = TRUE)[[1]]
  a <- arguments_of(call, env, list(conf.level = 0.95))
  usual <- if (parts[1] == "riskratio") "wald" else "midp"
  estimator <- match.arg(c(parts[-1], a$method, usual)[1], ESTIMATORS)
  ratios_by_definition(env$res, parts[1], estimator, a$conf.level)
}

# epitab's columns come from the function that it names, here run at the level that was asked for.
epitab_without_faults <- function(call, env) {
  res <- env$res
  a <- arguments_of(call, env, list(method = "oddsratio", conf.level = 0.95))
  measure <- match.arg(a$method, c("oddsratio", "riskratio", "rateratio"))
  estimator <- res$measure
  # The roots are replaced below, so no search is run that might stop.
  run <- if (estimator %in% c("midp", "fisher")) "wald" else estimator
  kept <- c("", "x", "y", "conf.level", "rev", if (measure != "rateratio") "correction")
  call <- call[names(call) %in% kept]
  call[[1]] <- getExportedValue("epitools", paste(measure, run, sep = "."))
  if (!is.null(env$.stream)) assign(".Random.seed", env$.stream, globalenv())
  ratios <- if (is.null(call$y)) in_doubles(call, env) else eval(call, env)
  ratios <- ratios_by_definition(ratios, measure, estimator, a$conf.level)
  test <- switch(res$pvalue, chi2 = "chi.square", norm.approx = "wald", res$pvalue)
  res$tab[, ncol(res$tab) - 3:0] <- cbind(ratios$measure, ratios$p.value[, test])
  if (!is.null(res[["p.value"]])) res$p.value[] <- ratios$p.value
  res
}
