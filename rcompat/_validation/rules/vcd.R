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
