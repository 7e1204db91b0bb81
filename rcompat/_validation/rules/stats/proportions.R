# The routes for R's tests of proportions and rates.

# A two-sided binom.test or one-sample poisson.test, for counts too large for R to list. All
# but the p-value comes from R, which needs no list for the one-sided limits.
exact_by_bisection <- function(call, env) {
  a <- arguments_of(call, env, list(p = 0.5, T = 1, r = 1, conf.level = 0.95))
  binomial <- identical(call[[1]], quote(binom.test))
  if (length(a$x) == 2) {
    if (!binomial) stop("no reference")
    a[c("x", "n")] <- list(a$x[[1]], sum(a$x))
  }
  mean <- if (binomial) a$n * a$p else a$r * a$T
  density <- function(k) if (binomial) dbinom(k, a$n, a$p, TRUE) else dpois(k, mean, TRUE)
  tail <- function(k, lower) if (binomial) pbinom(k, a$n, a$p, lower) else ppois(k, mean, lower)
  limit <- density(a$x) + log1p(1e-7)
  low <- least_whole(function(k) density(k) > limit, 0, ceiling(mean)) - 1
  high <- least_whole(function(k) density(k) <= limit, ceiling(mean), ceiling(9 * (mean + a$x)))
  call$conf.level <- (1 + a$conf.level) / 2
  call$alternative <- "less"
  res <- eval(call, env)
  call$alternative <- "greater"
  res$conf.int <- structure(c(eval(call, env)$conf.int[1], res$conf.int[2]), conf.level = a$conf.level)
  res$p.value <- tail(low, TRUE) + tail(high - 1, FALSE)
  res$alternative <- "two.sided"
  res
}

# prop.trend.test, with the scores shifted if R takes them for a constant.
trend_of_centred_scores <- function(call, env) {
  res <- eval(call, env)
  if (is.na(res$statistic) && !is.null(call$score)) {
    score <- eval(call$score, env)
    call$score <- score - min(score, na.rm = TRUE)
    res[c("statistic", "p.value")] <- eval(call, env)[c("statistic", "p.value")]
  }
  res
}

# A two-sample poisson.test, with the limits taken from the test of the second rate against the first.
with_reciprocal_limits <- function(call, env) {
  a <- arguments_of(call, env, list(T = 1, alternative = "two.sided", conf.level = 0.95))
  res <- eval(call, env)
  other <- c(two.sided = "two.sided", less = "greater", greater = "less")[[res$alternative]]
  res$conf.int[] <- 1 / rev(poisson.test(rev(a$x), rev(a$T), 1, other, a$conf.level)$conf.int)
  res
}

poisson_with_expected_count <- function(call, env) {
  a <- arguments_of(call, env, list(T = 1, r = 1))
  res <- env$res
  times <- rep_len(a$T, 2) * c(a$r, 1)
  if (length(a$x) == 2) res$parameter[] <- sum(round(a$x)) * times[1] / sum(times)
  res
}

# R reads n if x is a plain vector.
pairwise_prop_of_vectors <- function(call, env) {
  if (length(dim(env$x)) == 1) eval(call, list(x = c(env$x)), env) else env$res
}
