# The routes for mantelhaen.test.

# The law of the sum of the strata's first cells, in the form that first_cell gives for one table.
sum_of_first_cells <- function(x) {
  logs <- 0
  for (k in seq_len(dim(x)[3])) {
    s <- x[, , k]
    support <- (s[1, 1] - min(diag(s))):(s[1, 1] + min(s[1, 2], s[2, 1]))
    stratum <- dhyper(support, sum(s[, 1]), sum(s[, 2]), sum(s[1, ]), log = TRUE)
    total <- rep(-Inf, length(logs) + length(stratum) - 1)
    for (j in seq_along(stratum)) {
      at <- j - 1 + seq_along(logs)
      term <- logs + stratum[j]
      total[at] <- pmax(total[at], term) + log1p(exp(-abs(total[at] - term)))
    }
    logs <- total
  }
  list(logs = logs, step = seq_along(logs) - 1 - sum(pmin(x[1, 1, ], x[2, 2, ])))
}

# The exact test in logarithms, so that nothing underflows, with its true roots.
mantelhaen_in_logs <- function(call, env) {
  x <- table_of(call, env)
  name <- env$res$data.name
  call[c("y", "z")] <- NULL
  res <- eval(call, list(x = array(1, c(2, 2, 2))), env)
  if (!is.null(name)) res$data.name <- name
  law <- sum_of_first_cells(x)
  res$statistic[] <- sum(x[1, 1, ])
  res$p.value <- conditional_p_value(law, res$alternative)
  with_true_roots(res, law)
}

mantelhaen_without_faults <- function(call, env) {
  if (identical(names(env$res$statistic), "S")) mantelhaen_in_logs(call, env) else env$res
}

# The statistic does not depend on the order of the levels, but R's matrix is best conditioned
# with the commonest ones last.
mantelhaen_reordered <- function(call, env) {
  x <- env$x
  eval(call, list(x = x[order(apply(x, 1, sum)), order(apply(x, 2, sum)), ]), env)
}
