# The routes for the functions of vcd.

assocstats_without_noise <- function(res) {
  if (!inherits(res, "assocstats")) return(replace(res, TRUE, lapply(res, assocstats_without_noise)))
  if (isTRUE(res$chisq_tests[2, 1] < 1e-20)) {
    res$chisq_tests[, c(1, 3)] <- c(0, 0, 1, 1)
    res[3:5] <- lapply(res[3:5], `*`, 0)
  }
  res
}

kappa_without_noise <- function(res) {
  for (kind in 1:2) {
    pair <- res[[kind]]
    # With weights that are not symmetric, vcd's variance may be negative by more than rounding.
    if (is.na(pair[2]) && (kind == 1 || isSymmetric(unname(unclass(res$Weights))))) pair[2] <- 0
    if (!is.na(pair[1])) res[[kind]][which(abs(pair) < c(1e-12, 1e-7))] <- 0
  }
  res
}

# The tests and the measures of the rows and columns that have subjects.
assocstats_by_definition <- function(res) {
  if (!inherits(res, "assocstats")) return(replace(res, TRUE, lapply(res, assocstats_by_definition)))
  x <- without_empty_lines(unclass(res$table))
  if (length(x) == 0) {
    res$chisq_tests[] <- c(0, NaN, 0, 0, 1, NaN)
    res$phi <- NA
    return(res)
  }
  df <- prod(dim(x) - 1)
  expected <- outer(rowSums(x), colSums(x)) / sum(x)
  if (res$chisq_tests[1, 1] > 1e-8) res$chisq_tests[1, 1] <- g_statistic(x, expected)
  if (length(x) < length(res$table)) {
    pearson <- if (df == 0) 0 else sum((x - expected)^2 / expected)
    res$chisq_tests[2, 1] <- pearson
    res$phi <- if (all(dim(x) == 2)) sqrt(pearson / sum(x)) else NA
    res$contingency <- sqrt(pearson / (pearson + sum(x)))
    res$cramer <- sqrt(pearson / sum(x) / (min(dim(x)) - 1))
  }
  res$chisq_tests[, 2] <- df
  res$chisq_tests[, 3] <- if (df == 0) 1 else upper_tail(res$chisq_tests[, 1], df)
  res
}

# Fleiss, Cohen and Everitt (1969), Psychological Bulletin 72, 323-327.
kappa_by_definition <- function(call, env) {
  res <- env$res
  w <- unname(unclass(res$Weights))
  if (isSymmetric(w)) return(res)
  p <- unclass(env$x) / sum(env$x)
  by_chance <- sum(w * outer(rowSums(p), colSums(p)))
  kappa <- (sum(w * p) - by_chance) / (1 - by_chance)
  influence <- w - outer(drop(w %*% colSums(p)), drop(rowSums(p) %*% w), "+") * (1 - kappa)
  variance <- sum(p * (influence - sum(p * influence))^2) / sum(env$x)
  res$Weighted[] <- c(kappa, sqrt(variance) / abs(1 - by_chance))
  kappa_without_noise(res)
}
