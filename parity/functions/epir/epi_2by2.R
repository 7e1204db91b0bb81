# Right answers for the places where epi.2by2 gives none, each from its defining equation.

is_older <- function() getNamespaceVersion("epiR") == "2.0.57"

# The mean of weigh(steps), where steps is the first cell less its observed value, given the margins.
conditional_mean <- function(tab) {
  support <- max(0, tab[1, 1] - tab[2, 2]):(tab[1, 1] + min(tab[1, 2], tab[2, 1]))
  central <- dhyper(support, sum(tab[, 1]), sum(tab[, 2]), sum(tab[1, ]), log = TRUE)
  steps <- support - tab[1, 1]
  function(psi, weigh) {
    weight <- central + steps * log(psi)
    weight <- exp(weight - max(weight))
    sum(weight * weigh(steps)) / sum(weight)
  }
}

# The root on (0, Inf) of a monotone function, to the last digits.
true_ratio <- function(f, guess = 1) {
  exp(uniroot(function(t) f(exp(t)), log(guess) + c(-0.01, 0.01), extendInt = "yes", tol = 1e-14)$root)
}

# epiR's "Cornfield" limits: mid-P limits, by uniroot on (1e-8, 1e8) if they lie there.
mid_p_limits <- function(tab, conf.level) {
  mean_of <- conditional_mean(tab)
  limit <- function(side) {
    f <- function(psi) mean_of(psi, function(steps) (1 + side * sign(steps)) / 2) - (1 - conf.level) / 2
    if (f(1e-8) * f(1e8) > 0) true_ratio(f) else uniroot(f, c(1e-8, 1e8))$root
  }
  c(if (min(diag(tab)) == 0) 0 else limit(1), if (tab[1, 2] * tab[2, 1] == 0) Inf else limit(-1))
}

# The conditional estimate and the exact limits, as true roots, of a table without a zero cell.
conditional_odds_ratio <- function(tab, conf.level) {
  mean_of <- conditional_mean(tab)
  root <- function(weigh, value) true_ratio(function(psi) mean_of(psi, weigh) - value, sample_odds_ratio(tab))
  alpha <- (1 - conf.level) / 2
  c(root(identity, 0), root(function(steps) steps >= 0, alpha), root(function(steps) steps <= 0, alpha))
}

sample_odds_ratio <- function(tab) (tab[1, 1] / tab[1, 2]) / (tab[2, 1] / tab[2, 2])

# The counts of a call as a 2x2xK array with the exposure in the rows.
exposure_tables <- function(given) {
  dat <- given$dat
  if (is.data.frame(dat)) dat <- tapply(dat[[ncol(dat)]], dat[c(ncol(dat) - 2:1, if (ncol(dat) == 4) 1)], sum)
  if (is.null(dim(dat))) dat <- matrix(dat, 2, byrow = TRUE)
  dat <- array(as.double(dat), c(2, 2, length(dat) / 4))
  if (given$outcome == "as.rows") aperm(dat, c(2, 1, 3)) else dat
}

# `detail` with an entry for each stratum and one for the crude table, where it has those names.
by_scope <- function(detail, name, tables, value) {
  scopes <- list(strata = asplit(tables, 3), crude = list(rowSums(tables, dims = 2)))
  for (scope in names(scopes)) {
    key <- sprintf(name, scope)
    if (key %in% names(detail)) detail[[key]] <- value(detail[[key]], scopes[[scope]], scope)
  }
  detail
}

with_mid_p <- function(detail, tables, conf.level) {
  # 2.0.94 gives the crude measures of a single table under the names of the strata's.
  as_crude <- dim(tables)[3] == 1 && !is_older()
  by_scope(detail, "OR.%s.cfield", tables, function(entry, tabs, scope) {
    rows <- sapply(tabs, function(tab) {
      est <- sample_odds_ratio(tab)
      blank <- scope == "strata" && !as_crude && est %in% c(0, Inf, NaN)
      if (blank) rep(if (dim(tables)[3] == 1 && sum(tab) < 500) NA_real_ else NaN, 3) else c(est, mid_p_limits(round(tab), conf.level))
    })
    data.frame(est = rows[1, ], lower = rows[2, ], upper = rows[3, ])
  })
}

with_observed_tail <- function(detail, tables) {
  by_scope(detail, "chi2.%s.fisher", tables, function(entry, tabs, scope) {
    entry$p.value.1s <- sapply(tabs, function(tab) {
      conditional_mean(tab)(1, function(steps) steps * log(sample_odds_ratio(tab)) >= 0)
    })
    entry
  })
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
  c(sample_odds_ratio(tab), ratio_limits(tab, conf.level, fit, min(diag(tab)) == 0, tab[1, 2] * tab[2, 1] == 0))
}

risk_ratio_limits <- function(tab, conf.level) {
  fit <- function(ratio) constrained_fit(tab, function(p) ratio * p, function(p) ratio, c(0, min(1, 1 / ratio)))
  risks <- tab[, 1] / rowSums(tab)
  if (anyNA(risks)) return(c(NaN, 0, Inf))
  c(risks[1] / risks[2], ratio_limits(tab, conf.level, fit, tab[1, 1] == 0, tab[2, 1] == 0))
}

# Replaces `from` with `to` throughout a piece of R code.
swapped <- function(code, from, to) {
  if (identical(code, from)) return(to)
  if (!is.call(code)) return(code)
  as.call(lapply(as.list(code), function(part) if (missing(part)) quote(expr = ) else swapped(part, from, to)))
}

# epiR's own function, with the true roots standing in for each search that stops with an error.
mended_epi <- function(huge, slips) {
  guarded <- function(name, fallback) {
    function(dat, ...) {
      search <- utils::getFromNamespace(name, "epiR")
      tryCatch(search(dat, ...), error = function(e) fallback(unname(unclass(dat)), ...))
    }
  }
  transposed <- function(tab, level) risk_ratio_limits(t(tab), level)
  helpers <- list(
    zARscore = guarded("zARscore", function(tab, level, units) difference_limits(tab, level) * units),
    zORscore = guarded("zORscore", odds_ratio_limits),
    zRRscore = guarded("zRRscore", if (is_older()) transposed else risk_ratio_limits),
    zRRkoopman = guarded("zRRkoopman", transposed)
  )
  mended <- epiR::epi.2by2
  # A slip of the pen, u for Au, is what stops it on stratified case-control tables.
  if (slips) body(mended) <- swapped(body(mended), quote(u), quote(Au))
  if (huge) {
    body(mended) <- swapped(body(mended), 2e9, Inf)
    helpers$zORml <- conditional_odds_ratio
    helpers$fisher.test <- function(x, conf.level, ...) {
      roots <- conditional_odds_ratio(x, conf.level)
      p <- fisher_in_doubles(quote(fisher.test(x, conf.int = FALSE)), environment())$p.value
      list(p.value = p, estimate = roots[1], conf.int = roots[2:3])
    }
  }
  environment(mended) <- list2env(helpers, parent = environment(mended))
  mended
}

# A stratified case-control result as the one-table design has it: fractions in per cent, and odds
# without a footnote. It prints the two-sided p-value of the Mantel-Haenszel test.
finished_case_control <- function(res) {
  res$massoc.summary[4:5, -1] <- res$massoc.summary[4:5, -1] * 100
  names(res$tab)[ncol(res$tab)] <- sub("(.*)Odds [*]", "  \\1Odds", names(res$tab)[ncol(res$tab)])
  registerS3method("print", "epi.two.sided", function(x, ...) {
    x$massoc.detail$chi2.mh$p.value.1s <- x$massoc.detail$chi2.mh$p.value.2s
    NextMethod()
  })
  structure(res, class = c("epi.two.sided", class(res)))
}

# Editing the function takes longer than running it, so each form is made once.
epi_mended <- local({
  made <- list()
  function(...) {
    key <- paste(...)
    if (is.null(made[[key]])) made[[key]] <<- mended_epi(...)
    made[[key]]
  }
})

# The call again, on doubles, and for 2.0.57 with the exposure in the rows.
epi_rerun <- function(given, tables, huge) {
  # Compiling the edited function would take longer than all its runs together.
  level <- compiler::enableJIT(0)
  on.exit(compiler::enableJIT(level))
  slips <- is_older() && dim(tables)[3] > 1 && given$method == "case.control"
  run <- function(dat, outcome) {
    do.call(epi_mended(huge, slips), c(list(dat, outcome = outcome), given[!names(given) %in% c("dat", "outcome")]))
  }
  if (given$outcome == "as.rows" && !is_older()) return(run(drop(aperm(tables, c(2, 1, 3))), "as.rows"))
  res <- run(drop(tables), "as.columns")
  if (given$outcome == "as.rows") res$tab <- run(t(rowSums(tables, dims = 2)), "as.rows")$tab
  if (slips) finished_case_control(res) else res
}

# What epi.2by2 would give if it gave an answer throughout. `env` has its `res`, if it gave one.
epi_right <- function(call, env) {
  given <- arguments_of(call, env, list(method = "cohort.count", outcome = "as.columns"))
  tables <- exposure_tables(given)
  huge <- sum(tables) >= 2e9
  res <- get0("res", env, inherits = FALSE)
  if (is.null(res) || huge || anyNA(res$massoc.detail$chi2.mh)) res <- epi_rerun(given, tables, huge)
  res$massoc.detail <- with_mid_p(res$massoc.detail, tables, res$conf.level)
  if (huge) res$massoc.detail <- with_observed_tail(res$massoc.detail, tables)
  res
}
