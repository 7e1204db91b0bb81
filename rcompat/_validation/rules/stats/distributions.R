# The routes for the far tails that R's own functions miss, from R's log densities.

log_sum <- function(logs) {
  top <- max(logs)
  if (is.finite(top)) top + log(sum(exp(logs - top))) else top
}

# The log of a tail, by way of the other one if that is the smaller.
by_smaller_tail <- function(log_tail, lower) {
  value <- log_tail(lower)
  if (value > log(0.5)) log1p(-exp(log_tail(!lower))) else value
}

# Every term of the Poisson mixture that could matter.
log_mixture <- function(log_central, x, a) {
  j <- 0:ceiling(300 + 2 * a$ncp + sqrt(a$ncp * min(max(x, 0), 1e7)))
  log_sum(dpois(j, a$ncp / 2, log = TRUE) + log_central(a$df + 2 * j))
}

log_chisq_tail <- function(x, a) {
  by_smaller_tail(function(lower) {
    log_mixture(function(df) pchisq(x, df, lower.tail = lower, log.p = TRUE), x, a)
  }, a$lower.tail)
}

log_binomial_tail <- function(x, a) {
  by_smaller_tail(function(lower) {
    plain <- pbinom(x, a$size, a$prob, lower)
    if (plain > 1e-200) return(log(plain))
    steps <- 0:ceiling(200 + 2 * sqrt(a$size * a$prob * (1 - a$prob)))
    counts <- if (lower) floor(x) - steps else floor(x) + 1 + steps
    log_sum(dbinom(counts, a$size, a$prob, log = TRUE))
  }, a$lower.tail)
}

# The quantile of a log probability, for counts from `low` to `high`.
count_quantile <- function(log_tail, p, a, low, high) {
  if (p == 0 || p == -Inf) return(if ((p == 0) == a$lower.tail) high else low)
  slack <- 1e-13 * p
  reached <- function(x) if (a$lower.tail) log_tail(x) >= p + slack else log_tail(x) <= p - slack
  least_whole(reached, low, high)
}

chisq_quantile <- function(p, a) {
  if (p == 0 || p == -Inf) return(if ((p == 0) == a$lower.tail) Inf else 0)
  sign <- if (a$lower.tail) 1 else -1
  lack <- function(u) sign * (log_chisq_tail(exp(u), a) - p)
  if (lack(-700) >= 0) 0 else exp(uniroot(lack, c(-700, 12), tol = 1e-13)$root)
}

normal_quantile <- function(p, a) {
  z <- qnorm(p, log.p = TRUE)
  for (step in seq_len(if (is.finite(z) && z < 0) 3 else 0)) {
    value <- pnorm(z, log.p = TRUE)
    z <- z - (value - p) * exp(value - dnorm(z, log = TRUE))
  }
  a$mean + a$sd * if (a$lower.tail) z else -z
}

from_definition <- function(call, env) {
  defaults <- list(mean = 0, sd = 1, log = FALSE, lower.tail = TRUE, log.p = FALSE)
  a <- arguments_of(call, env, defaults)
  name <- as.character(call[[1]])
  kind <- substr(name, 1, 1)
  logged <- a$log || a$log.p
  one <- switch(name,
    dchisq = function(x) log_mixture(function(df) dchisq(x, df, log = TRUE), x, a),
    pchisq = function(x) log_chisq_tail(x, a),
    pbinom = function(x) log_binomial_tail(x, a),
    qchisq = function(p) chisq_quantile(p, a),
    qnorm = function(p) normal_quantile(p, a),
    qbinom = function(p) count_quantile(function(x) log_binomial_tail(x, a), p, a, 0, a$size),
    qhyper = function(p) {
      log_tail <- function(x) phyper(x, a$m, a$n, a$k, a$lower.tail, log.p = TRUE)
      count_quantile(log_tail, p, a, max(0, a$k - a$n), min(a$k, a$m))
    }
  )
  points <- a[[c(d = "x", p = "q", q = "p")[[kind]]]]
  if (kind == "q" && !logged) points <- log(points)
  sizes <- a$size
  values <- mapply(function(point, size) {
    a$size <<- size
    if (is.na(point)) NA_real_ else as.double(one(point))
  }, points, if (is.null(sizes)) NA else sizes)
  if (kind == "q" || logged) values else exp(values)
}
