# `data$cells` goes by row, cell and stratum. The cells are a, b, c and d of [[a, b], [c, d]].
association_table <- function(data, exposure, outcome, by = NULL, method = "cohort.count",
                              difference = "wald", conf.level = 0.95, p.adjust = NULL) {
  of_odds <- method == "case.control"
  rows <- lapply(seq_along(data$exposure), function(row) {
    strata <- matrix(data$cells[row, , ], 4)
    cells <- rowSums(strata)
    x <- cells[c(1, 3)]
    n <- x + cells[c(2, 4)]
    figures <- c(
      exposed_cases = x[1], exposed_total = n[1], unexposed_cases = x[2], unexposed_total = n[2],
      missing = data$missing[row],
      if (!of_odds) c(risk_exposed = x[1] / n[1], risk_unexposed = x[2] / n[2]),
      with_limits("ratio", common_ratio(matrix(cells), of_odds, conf.level))
    )
    if (!of_odds) figures <- c(figures, with_limits("difference", risk_difference(x, n, difference, conf.level)))
    figures["p_value"] <- stats::fisher.test(matrix(cells, 2), conf.int = FALSE)$p.value
    if (!is.null(p.adjust)) figures["p_adjusted"] <- NA
    if (is.null(by)) return(figures)
    margins <- rbind(c(1, 1, 0, 0), c(0, 0, 1, 1), c(1, 0, 1, 0), if (of_odds) c(0, 1, 0, 1)) %*% strata
    adjusted <- common_ratio(strata[, colSums(margins == 0) == 0, drop = FALSE], of_odds, conf.level)
    c(figures, with_limits("ratio_adjusted", adjusted), p_homogeneity = adjusted[4])
  })
  res <- data.frame(data[c("exposure", "level", "outcome")], do.call(rbind, rows))
  if (!is.null(p.adjust)) res$p_adjusted <- stats::p.adjust(res$p_value, p.adjust)
  res
}

with_limits <- function(name, figures) {
  limits <- if (all(is.finite(figures[2:3]))) figures[2:3] else c(NaN, NaN)
  stats::setNames(c(figures[1], limits), paste0(name, c("", "_low", "_high")))
}

# The ratio, its limits and Woolf's p-value, from a column of four cells for each stratum. They are
# epiR's where it is installed and no cell is zero, and otherwise those of the equations.
common_ratio <- function(strata, of_odds, conf.level) {
  count <- ncol(strata)
  if (count && all(strata > 0) && requireNamespace("epiR", quietly = TRUE)) {
    dat <- as.table(drop(array(strata[c(1, 3, 2, 4), ], c(2, 2, count))))
    # This design has both ratios, under the same names in every release.
    detail <- try(suppressWarnings(epiR::epi.2by2(dat, method = "cohort.count", conf.level = conf.level))$massoc.detail, TRUE)
    if (is.list(detail)) {
      measure <- if (of_odds) "OR" else "RR"
      ratio <- detail[[paste0(measure, if (count > 1) ".mh.wald" else ".strata.wald")]]
      woolf <- if (count > 1) detail[[paste0("w", measure, ".homog")]]$test.statistic else NaN
      return(c(ratio$est, ratio$lower, ratio$upper, stats::pchisq(woolf, count - 1, lower.tail = FALSE)))
    }
  }
  a <- strata[1, ]
  b <- strata[2, ]
  c <- strata[3, ]
  d <- strata[4, ]
  n <- a + b + c + d
  if (of_odds) {
    above <- a * d / n
    below <- b * c / n
    p <- (a + d) / n
    variance <- sum((above / sum(above) + below / sum(below)) * (p / sum(above) + (1 - p) / sum(below))) / 2
    logs <- log((a + 0.5) * (d + 0.5) / (b + 0.5) / (c + 0.5))
    weights <- 1 / colSums(1 / (strata + 0.5))
  } else {
    above <- a * (c + d) / n
    below <- c * (a + b) / n
    variance <- sum(((a + b) * (c + d) * (a + c) - a * c * n) / n^2) / sum(above) / sum(below)
    logs <- log(above / below)
    weights <- 1 / (b / a / (a + b) + d / c / (c + d))
  }
  woolf <- sum(weights * (logs - sum(weights * logs) / sum(weights))^2)
  ratio <- sum(above) / sum(below)
  limits <- ratio * exp(c(-1, 1) * stats::qnorm((1 + conf.level) / 2) * sqrt(variance))
  c(ratio, limits, if (count > 1) stats::pchisq(woolf, count - 1, lower.tail = FALSE) else NaN)
}

# DescTools' own limits where it is installed, except for those that it finds by a loose search.
risk_difference <- function(x, n, method, conf.level) {
  if (any(n == 0)) return(rep(NaN, 3))
  if (!method %in% c("mn", "mee") && conf.level >= 0.5 && requireNamespace("DescTools", quietly = TRUE)) {
    return(c(DescTools::BinomDiffCI(x[1], n[1], x[2], n[2], conf.level, method = method)))
  }
  c(x[1] / n[1] - x[2] / n[2], difference_limits(x[1], n[1], x[2], n[2], 1 - conf.level, method))
}

bisection <- function(holds, from, to) {
  for (step in 1:70) if (isTRUE(holds(middle <- (from + to) / 2))) from <- middle else to <- middle
  middle
}

# Mee's chi-squared statistic, from the two risks that fit best among those with this difference.
score_statistic <- function(delta, x, n) {
  counts <- c(x, n - x)
  rises <- function(risk) sum((counts / c(risk + delta, risk, risk + delta - 1, risk - 1))[counts > 0]) > 0
  fitted <- bisection(rises, max(0, -delta), min(1, 1 - delta)) + c(delta, 0)
  (x[1] / n[1] - x[2] / n[2] - delta)^2 / abs(sum(fitted * (1 - fitted) / n))
}

# The limits of a difference of risks, under the names of DescTools' BinomDiffCI. Newcombe (1998),
# Statistics in Medicine 17, 873-890, has most of the formulas.
difference_limits <- function(x1, n1, x2, n2, alpha, method) {
  x <- c(x1, x2)
  n <- c(n1, n2)
  z <- stats::qnorm(1 - alpha / 2)
  p <- x / n
  estimate <- p[1] - p[2]
  wald <- function(p, n, extra = 0) p[1] - p[2] + c(-1, 1) * (z * sqrt(sum(p * (1 - p) / n)) + extra)
  wilson_lower <- function(x, yates) {
    y <- pmax(x - yates, 0)
    2 * y^2 / n / (2 * y + z^2 + z * sqrt(z^2 + 4 * y * (1 - y / n)))
  }
  newcombe <- function(yates) {
    below <- p - wilson_lower(x, yates)
    above <- 1 - p - wilson_lower(n - x, yates)
    estimate + c(-sqrt(below[1]^2 + above[2]^2), sqrt(above[1]^2 + below[2]^2))
  }
  beal <- function(psi) {
    u <- (1 / n1 + 1 / n2) / 4
    v <- (1 / n1 - 1 / n2) / 4
    square <- u * (4 * psi * (1 - psi) - estimate^2) + 2 * v * (1 - 2 * psi) * estimate +
      4 * z^2 * u^2 * (1 - psi) * psi + z^2 * v^2 * (1 - 2 * psi)^2
    (estimate + z^2 * v * (1 - 2 * psi) + c(-z, z) * sqrt(square)) / (1 + z^2 * u)
  }
  score <- function(inflation) {
    rejects <- function(delta) score_statistic(delta, x, n) > z^2 * inflation
    c(bisection(rejects, -1, estimate), bisection(rejects, 1, estimate))
  }
  limits <- switch(method,
    wald = wald(p, n),
    waldcc = wald(p, n, sum(1 / n) / 2),
    ac = wald((x + 1) / (n + 2), n + 2),
    blj = wald((x + 0.5) / (n + 1), n),
    ha = wald(p, n - 1, 1 / (2 * min(n))),
    hal = beal(mean(p)),
    jp = beal(mean((x + 0.5) / (n + 1))),
    score = newcombe(0),
    scorecc = newcombe(0.5),
    mee = score(1),
    mn = score(sum(n) / (sum(n) - 1))
  )
  pmin(pmax(limits, -1), 1)
}
