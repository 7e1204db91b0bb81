# The routes for fields of epi.2by2, from ordinary runs of it and from epi_equations.R.

MAIN_RATIOS <- c(cohort.count = "RR", cross.sectional = "PR", cohort.time = "IRR", case.control = "OR")

# A call's options, its counts as a 2x2xK array of doubles, and its tables with outcome in columns.
epi_study <- function(call, env) {
  usual <- list(method = "cohort.count", conf.level = 0.95, units = 100, outcome = "as.columns")
  options <- arguments_of(call, env, usual)
  dat <- options$dat
  options$dat <- NULL
  options$method <- match.arg(options$method, names(MAIN_RATIOS))
  if (is.data.frame(dat)) dat <- xtabs(if (ncol(dat) == 3) n ~ e + o else n ~ e + o + s, dat)
  if (is.null(dim(dat))) dat <- matrix(dat, 2, byrow = TRUE)
  counts <- array(as.double(dat), c(2, 2, length(dat) / 4))
  upright <- if (options$outcome == "as.rows") aperm(counts, c(2, 1, 3)) else counts
  list(
    options = options, counts = counts, upright = upright, level = options$conf.level,
    z = qnorm(1 - (1 - options$conf.level) / 2),
    strata = lapply(seq_len(dim(counts)[3]), function(k) upright[, , k]),
    crude = list(rowSums(upright, dims = 2))
  )
}

epi_run <- function(study, dat, ...) {
  do.call(epiR::epi.2by2, c(list(dat = drop(dat)), utils::modifyList(study$options, list(...))))
}

epi_since <- function(release) utils::packageVersion("epiR") >= release

# Some releases leave the fractions in a stratified summary as shares.
epi_per_cent <- function(res) {
  if (res$n.strata > 1 && epi_since("2.0.59") && !epi_since("2.0.84")) 1 else 100
}

# Replaces columns of each entry of massoc.detail whose name matches, stratum by stratum.
# `figures` takes a table, that table's row of the entry and the entry's name, and gives the new values.
# `pooled` names the entries in which epiR has the crude table in place of the strata.
epi_mend <- function(res, study, pattern, columns, figures, pooled = "OR.strata.score") {
  for (name in grep(pattern, names(res$massoc.detail), value = TRUE)) {
    entry <- res$massoc.detail[[name]]
    tables <- study[[if (grepl("strata", name) && !name %in% pooled) "strata" else "crude"]]
    rows <- lapply(seq_along(tables), function(k) figures(tables[[k]], entry[k, ], name))
    entry <- as.list(entry)
    for (i in seq_along(columns)) entry[[columns[i]]] <- unname(sapply(rows, `[[`, i))
    res$massoc.detail[[name]] <- as.data.frame(entry)
  }
  res
}

# Makes an attributable fraction in the exposed follow its ratio, in the summary too.
epi_follow <- function(res, fraction, ratio) {
  if (is.null(res$massoc.detail[[fraction]])) return(res)
  shares <- (res$massoc.detail[[ratio]] - 1) / res$massoc.detail[[ratio]]
  shares[-1] <- list(pmin(shares$lower, shares$upper), pmax(shares$lower, shares$upper))
  res$massoc.detail[[fraction]] <- shares
  row <- grep("fraction.* in exposed", res$massoc.summary$var)
  if (res$n.strata == 1 || fraction == "AFest.crude.wald")
    res$massoc.summary[row, -1] <- shares * epi_per_cent(res)
  res
}

epi_with_cornfield <- function(res, study) {
  blanks <- res$n.strata > 1 || !epi_since("2.0.84")
  blank <- if (res$n.strata == 1 && sum(study$counts) < 500) NA else NaN
  epi_mend(res, study, "cfield", c("est", "lower", "upper"), function(x, row, name) {
    estimate <- epi_odds_ratio(x)
    if (blanks && grepl("strata", name) && estimate %in% c(0, Inf, NaN)) return(rep(blank, 3))
    c(estimate, epi_mid_p_limits(x, study$level))
  })
}

epi_with_exact_results <- function(res, study) {
  res <- epi_mend(res, study, "mle", c("est", "lower", "upper"), function(x, row, name) {
    epi_exact_odds_ratio(x, study$level)
  })
  res <- epi_mend(res, study, "fisher", c("p.value.1s", "p.value.2s"), function(x, ...) epi_fisher(x))
  if (res$n.strata == 1 && epi_since("2.0.84")) return(res)
  epi_follow(res, "AFest.strata.wald", "OR.strata.mle")
}

epi_without_overflow <- function(res, study) {
  res$massoc.detail$chi2.mh <- epi_run(study, study$counts)$massoc.detail$chi2.mh
  res
}

# A blank ratio stays, and so do the limits at a risk of 1, unless the risks are 1 and 0.
epi_with_ratio_limits <- function(res, study, pattern, limits, transposed) {
  epi_mend(res, study, pattern, c("lower", "upper"), function(x, row, name) {
    if (transposed) x <- t(x)
    if (x[1, 2] + x[2, 1] == 0 && !is.na(row$est)) epi_ratio_score_limits(x, study$z)
    else if (min(x[, 2]) == 0 || is.na(row$est)) row[-1] else limits(x, study$z)
  })
}

epi_with_score_limits <- function(res, study) {
  newer <- epi_since("2.0.84")
  res <- epi_with_ratio_limits(res, study, "^[RP]R.*score", epi_ratio_score_limits, !newer)
  ratio <- grep("^[RP]R.*score", names(res$massoc.detail), value = TRUE)
  if (res$n.strata > 1) epi_follow(res, "AFRisk.crude.wald", ratio[2])
  else if (newer) epi_follow(res, "AFRisk.strata.wald", ratio)
  else res
}

epi_with_koopman_limits <- function(res, study) {
  epi_with_ratio_limits(res, study, "koopman", epi_koopman_limits, epi_since("2.0.89"))
}

epi_with_one_outcome <- function(res, study) {
  epi_mend(res, study, "koopman", c("est", "lower"), function(x, row, name) {
    if (sum(x[, 1]) == 0) row$est <- NaN
    if (sum(x[, 2]) == 0) row$lower <- sum(x[1, ]) / (sum(x[1, ]) + study$z^2)
    row
  })
}

epi_with_breslow_day <- function(res, study) {
  common <- res$massoc.detail$OR.mh.wald$est
  statistic <- sum(vapply(study$strata, epi_odds_score, 0, common)^2)
  name <- grep("bOR|brday", names(res$massoc.detail))
  res$massoc.detail[[name]]$test.statistic <- statistic
  res$massoc.detail[[name]]$p.value <- 1 - pchisq(statistic, res$n.strata - 1)
  res
}

# Bisection from the estimate toward -1 and 1, which stops at a step under 1e-7, or with the
# statistic within 1e-6 of its target. The numbers needed to treat follow.
epi_with_halving <- function(res, study) {
  units <- study$options$units
  limit <- function(end, x) {
    inside <- epi_risk_difference(x)
    step <- end - inside
    repeat {
      step <- step / 2
      if (abs(step) < 1e-7) break
      excess <- epi_difference_score(x, inside + step)^2 - study$z^2
      if (abs(excess) < 1e-6) break
      if (excess < 0) inside <- inside + step
    }
    inside + step
  }
  limits <- c("lower", "upper")
  res <- epi_mend(res, study, "^ARisk.*score", limits, function(x, ...) {
    units * vapply(c(-1, 1), limit, 0, x)
  })
  epi_mend(res, study, "^NNT.*score", limits, function(x, row, name) {
    range(units / unlist(res$massoc.detail[[sub("NNT", "ARisk", name)]][limits]))
  })
}

# The true limits, moved out to the next rung; left alone where an older release starts from 1.
epi_with_odds_ladder <- function(res, study) {
  res <- epi_mend(res, study, "^OR.*score", c("lower", "upper"), function(x, ...) {
    limits <- epi_odds_score_limits(x, study$z)
    starts <- if (all(x > 0)) epi_odds_ratio(x) * 1.1^c(-1, 1) else c(100, 0.01) * rowSums(x)^c(1, -1)
    if (all(x > 0) && any(abs(starts - 1) < 1e-12) && !epi_since("2.0.94")) return(limits)
    starts * 1.001^(c(-1, 1) * pmax(0, ceiling(c(-1, 1) * log(limits / starts, 1.001))))
  })
  if (res$n.strata > 1) epi_follow(res, "AFest.crude.wald", "OR.crude.score")
  else if (epi_since("2.0.84")) epi_follow(res, "AFest.strata.wald", "OR.strata.score")
  else res
}

# The odds of the exposed, of the unexposed and of everyone, each with its limits.
epi_odds_by_row <- function(x, level) lapply(list(x[1, ], x[2, ], colSums(x)), epi_row_odds, level)

epi_with_printed_odds <- function(res, study, odds) {
  texts <- sapply(odds, function(row) {
    figures <- lapply(round(row, res$digits), format, nsmall = res$digits)
    do.call(sprintf, c("%s (%s to %s)", figures))
  })
  if (study$options$outcome == "as.columns") res$tab[[4]] <- format(texts, justify = "right")
  res
}

# A case-control study's printed odds, and the population fraction that is built on their limits.
epi_with_odds <- function(res, study) {
  odds <- epi_odds_by_row(study$crude[[1]], study$level)
  if (res$n.strata == 1 && !epi_since("2.0.59")) odds[[1]][3] <- odds[[3]][3]
  res <- epi_with_printed_odds(res, study, odds)
  if (res$n.strata == 1 && !epi_since("2.0.84")) return(res)
  shares <- (odds[[3]] - odds[[2]]) / odds[[3]]
  fraction <- data.frame(est = shares[1], lower = min(shares[-1]), upper = max(shares[-1]))
  res$massoc.detail[[if (res$n.strata > 1) "PAFest.crude.wald" else "PAFest.strata.wald"]] <- fraction
  res$massoc.summary[grep("in population", res$massoc.summary$var), -1] <- fraction * epi_per_cent(res)
  res
}
