# What the routes of several packages use, and the routes that are too short for a file.
# A route takes the call, and the environment that holds its data and R's answer `res`.

# The arguments of a call, evaluated, over a function's defaults.
arguments_of <- function(call, env, defaults) {
  utils::modifyList(defaults, lapply(as.list(call)[-1], eval, env))
}

# The table of a call, as whole numbers in doubles. Vectors are counted, less their gaps.
table_of <- function(call, env) {
  if (is.null(call$y)) return(round(unclass(env$x)) + 0)
  vectors <- as.data.frame(mget(intersect(c("x", "y", "z"), names(call)), env))
  unclass(table(stats::na.omit(vectors))) + 0
}

# A call with its table stored as doubles, so that products of counts cannot overflow.
in_doubles <- function(call, env) eval(call, list(x = env$x + 0), env)

without_empty_lines <- function(x) x[rowSums(x) > 0, colSums(x) > 0, drop = FALSE]

upper_tail <- function(statistic, df) pchisq(statistic, df, lower.tail = FALSE)

# The least whole number from `low` to `high` at which `holds` is true; `high` if there is none.
least_whole <- function(holds, low, high) {
  while (low < high) {
    middle <- low + floor((high - low) / 2)
    if (holds(middle)) high <- middle else low <- middle + 1
  }
  low
}

# The root of a function that rises over the positive numbers, to the last digits.
positive_root <- function(rising) {
  exp(uniroot(function(t) rising(exp(t)), c(-1, 1), extendInt = "upX", tol = 1e-15)$root)
}

# Given the margins of a 2x2 table, the law of its first cell: each `step` from the observed count,
# and its log probability at an odds ratio of 1, less a constant. Steps so far from `centre` that
# they cannot matter are left out.
first_cell <- function(x, centre = 0) {
  x <- round(x) + 0
  reach <- 300 + ceiling(50 / sqrt(sum(1 / (x + centre * c(1, -1, -1, 1) + 0.5))))
  step <- max(-x[1, 1], -x[2, 2], centre - reach):min(x[1, 2], x[2, 1], centre + reach)
  s <- step[-length(step)]
  ratios <- (x[1, 2] - s) * (x[2, 1] - s) / ((x[1, 1] + s + 1) * (x[2, 2] + s + 1))
  list(step = step, logs = cumsum(c(0, log(ratios))))
}

chances <- function(law, odds) {
  if (odds == 0) return(as.double(law$step == min(law$step)))
  if (odds == Inf) return(as.double(law$step == max(law$step)))
  tilted <- law$logs + (law$step - law$step[1]) * log(odds)
  weights <- exp(tilted - max(tilted))
  weights / sum(weights)
}

# The estimate and the limits of a conditional odds ratio, from their equations. With `mid_p`,
# half the observed count is in each tail, and the estimate is where both tails are equal.
conditional_roots <- function(law, level, alternative = "two.sided", mid_p = FALSE, root = positive_root) {
  step <- law$step
  at <- function(values, target) root(function(odds) sum(values * chances(law, odds)) - target)
  own <- (step == 0) * if (mid_p) 0.5 else 1
  tail <- (1 - level) / if (alternative == "two.sided") 2 else 1
  c(
    if (min(step) == 0) 0 else if (max(step) == 0) Inf else at(if (mid_p) sign(step) else step, 0),
    if (min(step) == 0 || alternative == "less") 0 else at((step > 0) + own, tail),
    if (max(step) == 0 || alternative == "greater") Inf else at(-(step < 0) - own, -tail)
  )
}

conditional_p_value <- function(law, alternative = "two.sided", odds = 1, mid_p = FALSE) {
  p <- chances(law, odds)
  observed <- sum(p[law$step == 0])
  counted <- switch(alternative,
    less = law$step <= 0,
    greater = law$step >= 0,
    two.sided = p <= observed * (1 + 1e-7)
  )
  min(1, sum(p[counted]) - if (mid_p) observed / 2 else 0)
}

# The law of the first cell about its likeliest value at this odds ratio, as a p-value needs it.
first_cell_at <- function(x, odds = 1) {
  x <- round(x) + 0
  falls <- function(s) (x[1, 2] - s) * (x[2, 1] - s) * odds < (x[1, 1] + s + 1) * (x[2, 2] + s + 1)
  first_cell(x, least_whole(falls, -min(diag(x)), min(x[1, 2], x[2, 1])))
}

# An htest with the true roots of this law in place of its estimate and limits.
with_true_roots <- function(res, law, root = positive_root) {
  level <- if (is.null(res$conf.int)) 0.95 else attr(res$conf.int, "conf.level")
  roots <- conditional_roots(law, level, res$alternative, root = root)
  res$estimate[] <- roots[1]
  if (!is.null(res$conf.int)) res$conf.int[] <- roots[-1]
  res
}

# An htest of chi-squared with its p-value taken from the upper tail itself.
with_upper_tail <- function(res) {
  res$p.value[] <- upper_tail(res$statistic, res$parameter)
  res
}

breslow_day_by_recipe <- function(call, env) {
  call[[1]] <- breslow_day_test
  eval(call, env)
}

mcnemar_exact_by_recipe <- function(call, env) {
  given <- arguments_of(call, env, list(conf.level = 0.95))
  pairs <- if (is.null(given$y)) round(given$x) else table(given$x, given$y)
  res <- mcnemar_exact(pairs, given$conf.level)
  res$data.name <- env$res$data.name
  res
}

# Each term has x - expected taken out, which adds up to 0 and would only cancel digits.
g_statistic <- function(x, expected) {
  excess <- x - expected
  2 * sum(ifelse(x > 0, x * log1p(excess / expected), 0) - excess)
}

# Sokal and Rohlf (2012), Biometry, chapter 17. Yates's correction stops at the expected counts.
g_test_by_definition <- function(call, env) {
  res <- env$res
  correct <- match.arg(c(call$correct, "none")[1], c("none", "williams", "yates"))
  x <- if (is.null(call$y)) as.double(env$x) else as.double(table(env$x, env$y))
  expected <- as.double(res$expected)
  if (correct == "yates") {
    x <- x - sign(x - expected) * pmin(0.5, abs(x - expected))
    res$observed[] <- x
  }
  n <- sum(x)
  g <- g_statistic(x, expected)
  if (length(dim(res$expected)) == 2) {
    cells <- without_empty_lines(matrix(x, nrow(res$expected)))
    df <- prod(dim(cells) - 1)
    q <- 1 + (n * sum(1 / rowSums(cells)) - 1) * (n * sum(1 / colSums(cells)) - 1) / (6 * n * df)
  } else {
    df <- length(x) - 1
    q <- 1 + (length(x) + 1) / (6 * n)
  }
  res$statistic[] <- if (df == 0) 0 else if (correct == "williams") g / q else g
  res$parameter[] <- df
  res$p.value[] <- if (df == 0) 1 else upper_tail(res$statistic, df)
  res
}
