# The routes for tables on which epi.2by2 stops, from other runs of it and from epi_equations.R.

# A run in doubles. If a search meets NaN, the first cells are moved by their last bits.
epi_run_somehow <- function(study, dat, ...) {
  for (bits in c(0, 1, 3, 4)) {
    moved <- array(dat * c(1 + bits * 2^-52, 1, 1, 1), dim(dat))
    res <- tryCatch(epi_run(study, moved, ...), error = function(e) NULL)
    if (is.null(res)) next
    # A statistic that is rounding alone has been moved as well, so it is taken from the table itself.
    for (name in if (bits) grep("chi2.*(uncor|yates)", names(res$massoc.detail), value = TRUE)) {
      tables <- array(dat, c(2, 2, length(dat) / 4))
      if (grepl("crude", name)) tables <- array(rowSums(tables, dims = 2), c(2, 2, 1))
      for (k in which(res$massoc.detail[[name]]$test.statistic < 1e-20)) {
        test <- suppressWarnings(chisq.test(tables[, , k], correct = name == "chi2.strata.yates"))
        res$massoc.detail[[name]]$test.statistic[k] <- test$statistic
      }
    }
    return(res)
  }
  stop("no run")
}

# A stratified case-control study shares its odds ratios and tests with a cohort study.
epi_case_control_by_strata <- function(study) {
  res <- epi_run_somehow(study, study$upright, method = "cohort.count", outcome = "as.columns")
  alone <- lapply(c(study$crude, study$strata), epi_run_somehow, study = study, outcome = "as.columns")
  stacked <- function(name) do.call(rbind, lapply(alone[-1], function(r) r$massoc.detail[[name]]))
  cohort <- res$massoc.detail
  shares <- with(cohort$OR.crude.score, (c(est, lower, upper) - 1) / c(est, lower, upper))
  exposed <- data.frame(est = shares[1], lower = min(shares[-1]), upper = max(shares[-1]))
  ratios <- outer(c("wald", "cfield", "score", "mle"), c("OR.strata", "OR.crude"), function(a, b) {
    paste(b, a, sep = ".")
  })
  res$massoc.detail <- c(
    cohort[c(ratios, "OR.mh.wald")],
    list(
      AFest.strata.wald = stacked("AFest.strata.wald"), AFest.crude.wald = exposed,
      PAFest.strata.wald = stacked("PAFest.strata.wald"), PAFest.crude.wald = exposed * NA
    ),
    cohort[grep("^chi2", names(cohort))],
    list(OR.homog.woolf = cohort$wOR.homog, OR.homog.brday = cohort$bOR.homog)
  )
  fractions <- paste("Attrib fraction (est) in", c("exposed (crude %)", "population (crude %) *"))
  res$massoc.summary <- rbind(res$massoc.summary[4:6, ], data.frame(var = fractions, 100 * exposed))
  row.names(res$massoc.summary) <- NULL
  res$massoc.interp <- data.frame(var = res$massoc.summary$var, text = "")
  res[c("method", "tab")] <- alone[[1]][c("method", "tab")]
  structure(epi_with_odds(res, study), class = c("epi.two.sided", class(res)))
}

# The release prints half the p-value of the Mantel-Haenszel test. Where it stops, rcompat does not.
registerS3method("print", "epi.two.sided", function(x, ...) {
  x$massoc.detail$chi2.mh$p.value.1s <- x$massoc.detail$chi2.mh$p.value.2s
  print(structure(x, class = class(x)[-1]))
})

# What epi.2by2 would give if it did not stop.
epi_rebuilt <- function(study) {
  several <- length(study$strata) > 1
  res <- if (several && study$options$method == "case.control" && !epi_since("2.0.59"))
    epi_case_control_by_strata(study)
  else if (several && !epi_since("2.0.76"))
    epi_run_somehow(study, study$upright, outcome = "as.columns")
  else return(epi_run_somehow(study, study$counts))
  if (study$options$outcome == "as.rows") res$tab <- epi_run_somehow(study, t(study$crude[[1]]))$tab
  res
}

# Where no run gets through: the fields that have a short definition, with or without the faults.
epi_by_definition <- function(study, faultless) {
  method <- study$options$method
  interval <- function(values) c(est = values[[1]], lower = values[[2]], upper = values[[3]])
  pearson <- function(x) {
    test <- suppressWarnings(chisq.test(x, correct = FALSE))
    c(test.statistic = test$statistic[[1]], p.value.2s = test$p.value)
  }
  fields <- list(chi2.uncor = pearson)
  if (method %in% c("cohort.count", "cross.sectional")) {
    fields$ARisk.wald <- function(x) {
      p <- epi_risks(x)
      margin <- study$z * sqrt(sum(p * (1 - p) / rowSums(x)))
      interval(study$options$units * (p[1] - p[2] + c(0, -margin, margin)))
    }
    if (faultless) {
      ratio <- if (method == "cohort.count") "RR" else "PR"
      fields[[paste0(ratio, ".wald")]] <- function(x) interval(epi_wald_ratio(x, "rr", study$z))
      fields[[paste0(ratio, ".score")]] <- function(x) {
        interval(c(epi_risk_ratio(x), epi_ratio_score_limits(x, study$z)))
      }
      fields$ARisk.score <- function(x) {
        interval(study$options$units * c(epi_risk_difference(x), epi_difference_limits(x, study$z)))
      }
    }
  }
  if (faultless && method == "cohort.time") {
    fields$IRR.wald <- function(x) interval(epi_rate_ratio(x, study$level))
  }
  if (faultless) fields$chi2.fisher <- function(x) setNames(epi_fisher(x), c("p.value.1s", "p.value.2s"))
  if (faultless && method != "cohort.time") {
    fields$OR.wald <- function(x) interval(epi_wald_ratio(x, "or", study$z))
    fields$OR.cfield <- function(x) interval(c(epi_odds_ratio(x), epi_odds_score_limits(x, study$z, 0.5)))
    fields$OR.score <- function(x) interval(c(epi_odds_ratio(x), epi_odds_score_limits(x, study$z)))
    fields$OR.mle <- function(x) interval(epi_exact_odds_ratio(x, study$level))[-1]
  }
  detail <- list()
  for (scope in c("strata", if (length(study$strata) > 1) "crude")) {
    for (name in names(fields)) {
      rows <- do.call(rbind, lapply(study[[scope]], fields[[name]]))
      detail[[sub(".", paste0(".", scope, "."), name, fixed = TRUE)]] <- as.data.frame(rows)
    }
  }
  warning("no reference")
  list(massoc.detail = detail)
}

epi_in_spite_of_failure <- function(res, study) {
  tryCatch(epi_rebuilt(study), error = function(e) {
    if (conditionMessage(e) == "no run") epi_by_definition(study, FALSE) else stop(e)
  })
}

epi_without_faults <- function(res, study) epi_by_definition(study, TRUE)
