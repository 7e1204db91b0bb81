# What the routes of several packages use, and the routes that are too short for a file.

breslow_day_by_recipe <- function(call, env) {
  call[[1]] <- breslow_day_test
  eval(call, env)
}

pairwise_fisher_by_position <- function(call, env) {
  xtab <- eval(call$xtab, env)
  labels <- if (ncol(xtab) == 2) rownames(xtab) else colnames(xtab)
  call$xtab <- unname(xtab)
  res <- eval(call, env)
  res[1:2] <- lapply(res[1:2], function(row) labels[as.integer(substring(row, 4))])
  res
}
