# Right answers for the tables on which fisher.test gives up.

# The arguments of a call, evaluated, over a function's defaults.
arguments_of <- function(call, env, defaults) {
  utils::modifyList(defaults, lapply(as.list(call)[-1], eval, env))
}

# The result of a call on a small stand-in for its table. It has the call's labels and warnings,
# and its numbers are there to be replaced.
fisher_template <- function(call, env) {
  x <- env$x
  stand_in <- matrix(1 + 0.25 * any(x != round(x)), 2, if (length(x) == 4) 2 else 3)
  call$workspace <- NULL
  eval(call, list(x = stand_in), env)
}

# The two-sided test of a 2x2 table whose counts are too large for R's integers. The roots are
# found to R's tolerance: by uniroot on (0, 1), or on (eps, 1) for the reciprocal.
fisher_of_large_counts <- function(call, env) {
  x <- env$x
  res <- fisher_template(call, env)
  steps <- -min(diag(x)):min(x[1, 2], x[2, 1])
  logs <- dhyper(x[1, 1] + steps, sum(x[, 1]), sum(x[, 2]), sum(x[1, ]), log = TRUE)
  chances <- function(odds) {
    tilted <- if (odds == 0) log(steps == min(steps)) else logs + log(odds) * steps
    exp(tilted - max(tilted)) / sum(exp(tilted - max(tilted)))
  }
  root <- function(weights, target) {
    gap <- function(odds) sum(weights * chances(odds)) - target
    if (gap(0) * gap(1) < 0) return(uniroot(gap, 0:1)$root)
    1 / uniroot(function(t) gap(1 / t), c(.Machine$double.eps, 1))$root
  }
  tail <- (1 - attr(res$conf.int, "conf.level")) / 2
  res$p.value <- sum(chances(1)[logs <= logs[steps == 0] + log1p(1e-7)])
  res$estimate[] <- root(steps, 0)
  res$conf.int[] <- c(root(steps >= 0, tail), root(steps <= 0, tail))
  res
}

fisher_by_definition <- function(call, env) {
  if (length(env$x) == 4) fisher_of_large_counts(call, env) else fisher_by_enumeration(call, env)
}
