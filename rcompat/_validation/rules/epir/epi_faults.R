# The routes to what quirks=False gives in place of each of epiR's faults.

INTERVAL <- c("est", "lower", "upper")

# The Wald limits of a ratio of 0 or infinity span everything.
epi_spanning <- function(ratio, limits) c(ratio, if (ratio %in% c(0, Inf)) c(0, Inf) else limits)

# Limits that hold their estimate, and end at the measure's range if they are undefined.
epi_closed <- function(values, least = -Inf, most = Inf) {
  limits <- ifelse(is.na(values[-1]), c(least, most), values[-1])
  c(values[1], min(limits[1], values[1]), max(limits[2], values[1]))
}

epi_around <- function(estimate, variance, z) c(estimate, estimate + c(-z, z) * sqrt(variance))
epi_sorted <- function(values) c(values[1], min(values[-1]), max(values[-1]))
epi_risk_ratio <- function(x) epi_risks(x)[[1]] / epi_risks(x)[[2]]

# `ratio` is "rr", "or" or "irr", for that of risks, odds or rates.
epi_ratio <- function(x, ratio) if (ratio == "rr") epi_risk_ratio(x) else epi_odds_ratio(x)

epi_wald_ratio <- function(x, ratio, z) {
  estimate <- epi_ratio(x, ratio)
  epi_spanning(estimate, exp(epi_around(log(estimate), epi_log_variance(x, ratio), z))[-1])
}

epi_log_variance <- function(x, ratio) {
  switch(ratio, rr = sum(x[, 2] / x[, 1] / rowSums(x)), or = sum(1 / x), irr = sum(1 / x[, 1]))
}

# The exact limits of a rate ratio, from those of the share of the cases that are exposed.
epi_rate_ratio <- function(x, level) {
  lower <- function(x) {
    tail <- (1 - level) / 2
    share <- qbeta(tail, x[1, 1], x[2, 1] + 1)
    share / qbeta(tail, x[2, 1] + 1, x[1, 1], lower.tail = FALSE) * x[2, 2] / x[1, 2]
  }
  epi_closed(c(epi_odds_ratio(x), epi_limits(lower, x)), least = 0)
}

# The population's fraction by the delta method. Jewell (2004), Statistics for Epidemiology, ch. 7.
epi_delta_fraction <- function(x, z, of_odds) {
  cross <- x[1, 1] * x[2, 2] - x[1, 2] * x[2, 1]
  fraction <- cross / (sum(x[, 1]) * if (of_odds) x[2, 2] else sum(x[2, ]))
  variance <- if (of_odds) sum(x[1, ] / x[2, ] / colSums(x))
  else (x[1, 2] + fraction * sum(diag(x))) / (sum(x) * x[2, 1])
  epi_closed(c(fraction, 1 - exp(epi_around(log(1 - fraction), variance, z))[3:2]), most = 1)
}

# The same fraction limit by limit, from the frequency in everyone and in the unexposed.
epi_excess <- function(x, frequency) {
  everyone <- frequency(colSums(x))
  epi_sorted((everyone - frequency(x[2, ])) / everyone)
}

epi_crude_fraction <- function(x, study, of_odds) {
  tails <- c(1 - study$level, 1 + study$level) / 2
  by_limits <- epi_excess(x, function(row) {
    if (of_odds) epi_row_odds(row, study$level)
    else c(row[1] / sum(row), qbeta(tails, row[1] + 0:1, row[2] + 1:0))
  })
  holds <- isTRUE(by_limits[2] <= by_limits[1] && by_limits[1] <= by_limits[3])
  if (holds) by_limits else epi_delta_fraction(x, study$z, of_odds)
}

# The measures of a stratum or of the crude table.
epi_with_right_tables <- function(res, study) {
  z <- study$z
  units <- study$options$units
  mend <- function(pattern, figures, columns = INTERVAL) {
    res <<- epi_mend(res, study, pattern, columns, function(x, row, name) figures(x), pooled = NULL)
  }
  scoped <- function(family, method) paste0("^", family, "[.](strata|crude)[.]", method, "$")
  mend(scoped("[RP]R", "(wald|taylor)"), function(x) epi_wald_ratio(x, "rr", z))
  mend(scoped("[RP]R", "(score|koopman)"), function(x) c(epi_risk_ratio(x), epi_ratio_score_limits(x, z)))
  mend(scoped("OR", "wald"), function(x) epi_wald_ratio(x, "or", z))
  mend(scoped("OR", "score"), function(x) c(epi_odds_ratio(x), epi_odds_score_limits(x, z)))
  mend(scoped("OR", "cfield"), function(x) c(epi_odds_ratio(x), epi_odds_score_limits(x, z, 0.5)))
  mend(scoped("OR", "mle"), function(x) conditional_roots(first_cell(x), study$level))
  mend(scoped("IRR", "wald"), function(x) epi_rate_ratio(x, study$level))
  mend(scoped("ARisk", "score"), function(x) units * c(epi_risk_difference(x), epi_difference_limits(x, z)))
  rates <- function(x) units * epi_closed(epi_around(diff(rev(x[, 1] / x[, 2])), sum(x[, 1] / x[, 2]^2), z))
  mend(scoped("ARate", "wald"), rates)
  mend(scoped("PARate", "wald"), function(x) rates(rbind(colSums(x), x[2, ])))
  garwood <- function(row) c(row[1], qgamma(c(1 - study$level, 1 + study$level) / 2, row[1] + 0:1)) / row[2]
  mend(scoped("PAFRate", "wald"), function(x) epi_closed(epi_excess(x, garwood), most = 1))
  of_odds <- study$options$method == "case.control"
  mend("^PAF(Risk|est)[.]strata", function(x) epi_delta_fraction(x, z, of_odds))
  crude <- epi_crude_scope(study)
  mend(paste0("^PAF(Risk|est)[.]", crude), function(x) epi_crude_fraction(x, study, of_odds))
  mend(scoped("chi2", "fisher"), epi_fisher, c("p.value.1s", "p.value.2s"))
  mend("^chi2.crude.yates$", function(x) {
    test <- suppressWarnings(chisq.test(x))
    c(test$statistic, test$p.value / 2, test$p.value)
  }, c("test.statistic", "p.value.1s", "p.value.2s"))
  for (ratio in c("rr", "or", "irr")) {
    mend(scoped("wald", ratio), function(x) {
      statistic <- log(epi_ratio(x, ratio)) / sqrt(epi_log_variance(x, ratio))
      c(statistic, 1:2 * pnorm(-abs(statistic)))
    }, c("test.statistic", "p.value.1s", "p.value.2s"))
  }
  res
}

# From 2.0.84 on, a single table has the crude measures under the names of the strata's.
epi_crude_scope <- function(study) {
  if (length(study$strata) == 1 && epi_since("2.0.84")) "strata" else "crude"
}

# The measures over all strata. Greenland and Robins (1985), Biometrics 41, 55-68.
epi_with_right_pooling <- function(res, study) {
  mend <- function(pattern, figures) res <<- epi_mend(res, study, pattern, INTERVAL, figures)
  cells <- matrix(study$upright, 4)
  cases <- cells[1:2, , drop = FALSE]
  others <- cells[3:4, , drop = FALSE]
  pooled <- function(sizes) rowSums(cases * sizes[2:1, ] / rep(colSums(sizes), each = 2))
  spanning <- function(sums) function(x, row, name) epi_spanning(sums[1] / sums[2], unlist(row[-1]))
  mend("^[RP]R.mh", spanning(pooled(cases + others)))
  mend("^IRR.mh", spanning(pooled(others)))
  mend("^OR.mh", spanning(rowSums(cases * others[2:1, ] / rep(colSums(cells), each = 2))))
  mend("^ARate.mh", function(x, row, name) epi_closed(unlist(row)))
  # Sato's variance is 0 at a difference of 1, and rounding may take it below.
  mend("^ARisk.mh.sato", function(x, row, name) ifelse(is.na(unlist(row)), row$est, unlist(row)))
  mend("^ARisk.mh.wald", function(x, row, name) {
    sizes <- cases + others
    weights <- sizes[1, ] * sizes[2, ] / colSums(sizes)
    variances <- colSums(cases * others / (sizes^2 * ifelse(sizes > 1, sizes - 1, 1)))
    epi_around(row$est, sum(weights^2 * variances) / sum(weights)^2 * study$options$units^2, study$z)
  })
  if (res$n.strata > 1 && study$options$method != "cohort.time") res <- epi_with_breslow_day(res, study)
  epi_mend(res, study, "homog", "p.value", function(x, row, name) upper_tail(row$test.statistic, row$df))
}

# VanderWeele and Ding (2017), Annals of Internal Medicine 167, 268-274.
epi_e_value <- function(values, study) {
  x <- study$crude[[1]]
  if (study$options$method == "case.control" && sum(x[, 1]) >= 0.05 * sum(x)) values <- sqrt(values)
  e <- function(ratio) ratio + sqrt(ratio * (ratio - 1))
  if (isTRUE(values[1] >= 1)) c(e(values[1]), e(max(values[2], 1)), NA)
  else c(e(1 / values[1]), NA, e(max(1 / values[3], 1)))
}

# The measures that follow from another: fractions, numbers needed to treat and E-values.
epi_with_right_consequences <- function(res, study) {
  detail <- res$massoc.detail
  ratio <- MAIN_RATIOS[[study$options$method]]
  for (name in grep("^(AF|NNT|E[.])", names(detail), value = TRUE)) {
    parts <- strsplit(name, ".", fixed = TRUE)[[1]]
    method <- if (parts[1] == "AFRate" || !startsWith(name, "AF")) parts[3]
    else if (parts[2] == epi_crude_scope(study)) "score"
    else if (parts[1] == "AFest") "mle" else "wald"
    source <- detail[[paste(if (parts[1] == "NNT") "ARisk" else ratio, parts[2], method, sep = ".")]]
    follows <- switch(parts[1],
      NNT = function(values) epi_sorted(study$options$units / values),
      E = function(values) epi_e_value(values, study),
      function(values) ifelse(is.infinite(values), 1, (values - 1) / values)
    )
    res$massoc.detail[[name]] <- setNames(as.data.frame(unname(t(apply(source, 1, follows)))), INTERVAL)
  }
  res
}

# Each row of the summary, from the measure that its label names.
epi_with_right_summary <- function(res, study) {
  entry <- function(family, scope) {
    pattern <- paste0("^", family, "[.]", scope, "[.]wald$")
    unlist(res$massoc.detail[[grep(pattern, names(res$massoc.detail))]])
  }
  families <- c(
    "E-value" = "E", "fraction.*population" = "PAF[A-Za-z]+", "fraction" = "AF[A-Za-z]+",
    "[Oo]dds ratio" = "OR", "ratio" = "(RR|PR|IRR)", "population" = "PAR[a-z]+", "." = "AR[a-z]+"
  )
  for (row in seq_len(nrow(res$massoc.summary))) {
    label <- res$massoc.summary$var[row]
    family <- families[[Position(function(pattern) grepl(pattern, label), names(families))]]
    values <- if (grepl("crude:M-H", label)) c(entry(family, "crude")[1] / entry(family, "mh")[1], NA, NA)
    else entry(family, if (grepl("M-H", label)) "mh" else if (res$n.strata > 1) "crude" else "strata")
    res$massoc.summary[row, -1] <- as.list(values * if (grepl("%", label)) 100 else 1)
  }
  res
}

epi_2by2_without_faults <- function(res, study) {
  res <- epi_with_right_tables(res, study)
  # An answer that has been made from definitions alone has no other fields.
  if (is.null(res$n.strata)) return(res)
  res <- epi_with_right_pooling(res, study)
  res <- epi_with_right_summary(epi_with_right_consequences(res, study), study)
  if (study$options$method == "case.control" && !epi_since("2.0.59")) {
    res <- epi_with_printed_odds(res, study, epi_odds_by_row(study$crude[[1]], study$level))
  }
  if (res$n.strata > 1) class(res) <- union("epi.two.sided", class(res))
  res
}

# Agresti and Coull (1998), The American Statistician 52, 119-126, and Brown, Cai and DasGupta
# (2001), Statistical Science 16, 101-133. No limit passes 0 or 1, or misses an estimate there.
epi_tests_without_faults <- function(call, env) {
  res <- env$res
  a <- arguments_of(call, env, list(method = "exact", conf.level = 0.95))
  if (a$method %in% c("exact", "clopper-pearson")) return(res)
  # The estimates and the likelihood ratios do not depend on the method.
  call$method <- "exact"
  doubles <- if (is.numeric(env$dat)) list(dat = env$dat + 0)
  exact <- eval(call, doubles, env)$detail
  values <- as.matrix(res$detail[INTERVAL])
  rownames(values) <- exact$statistic
  is_ratio <- exact$statistic %in% c("diag.or", "lr.pos", "lr.neg")
  is_share <- !is_ratio & !exact$statistic %in% c("nndx", "youden")
  values[, "est"] <- exact$est
  values[is_ratio, ] <- as.matrix(exact[is_ratio, INTERVAL])
  values[is_share, -1] <- pmin(pmax(values[is_share, -1], 0), 1)
  values[which(is_share & exact$lower == 0 & !is.na(values[, "lower"])), "lower"] <- 0
  values[which(is_share & exact$upper == 1 & !is.na(values[, "upper"])), "upper"] <- 1
  values["youden", ] <- values["se", ] - (1 - values["sp", ])
  values["nndx", ] <- epi_sorted(1 / values["youden", ])
  res$detail[INTERVAL] <- as.data.frame(unname(values))
  res
}
