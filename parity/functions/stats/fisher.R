# Right answers for the tables on which fisher.test gives up.

# The arguments of a call, evaluated, over a function's defaults.
arguments_of <- function(call, env, defaults) {
  utils::modifyList(defaults, lapply(as.list(call)[-1], eval, env))
}

# R's own fisher.test, kept from storing the counts as 32-bit integers. That is the only reason
# for which it refuses large counts, so it is exact wherever the support is short enough to sum.
fisher_in_doubles <- function(call, env) {
  test <- stats::fisher.test
  environment(test) <- list2env(list(is.integer = function(x) TRUE), parent = environment(test))
  call[[1]] <- test
  eval(call, env)
}
