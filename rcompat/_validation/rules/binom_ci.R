# The limits of BinomCI and BinomDiffCI from their defining equations, solved to the last digits.
# difference_limits and score_statistic come from the recipe of association_table.

# Where `rejects` turns from TRUE to FALSE on the way from `outer` to `inner`.
turning_point <- function(rejects, outer, inner) {
  repeat {
    middle <- (outer + inner) / 2
    if (middle == outer || middle == inner) return(if (abs(middle) < 1e-300) 0 else middle)
    if (rejects(middle)) outer <- middle else inner <- middle
  }
}

blaker_p_value <- function(x, n, p) {
  below <- pbinom(x, n, p)
  above <- pbinom(x - 1, n, p, lower.tail = FALSE)
  if (above <= below) {
    k <- qbinom(above, n, p)
    above + pbinom(k - (pbinom(k, n, p) > above), n, p)
  } else {
    below + pbinom(qbinom(below, n, p, lower.tail = FALSE), n, p, lower.tail = FALSE)
  }
}

# NULL for a method that DescTools has right.
true_limits_of_one <- function(x, n, alpha, method, rand) {
  z <- qnorm(1 - alpha / 2)
  exact <- function(tail) c(qbeta(tail, x, n - x + 1), qbeta(tail, x + 1, n - x, lower.tail = FALSE))
  split <- function(u) c(
    turning_point(function(p) pbinom(x, n, p, FALSE) + (1 - u) * dbinom(x, n, p) < alpha / 2, 0, 1),
    turning_point(function(p) pbinom(x - 1, n, p) + u * dbinom(x, n, p) < alpha / 2, 1, 0)
  )
  unlikely <- function(p) 2 * (dbinom(x, n, x / n, TRUE) - dbinom(x, n, p, TRUE)) > z^2
  # Blaker's p-value is not monotone, so a grid finds the first place where it reaches alpha.
  first_accepted <- function(outer, inner) {
    rejects <- function(p) blaker_p_value(x, n, p) < alpha
    grid <- seq(outer, inner + (inner - outer) / 1e4, length.out = 2000)
    place <- Position(Negate(rejects), grid[-1], nomatch = 1999)
    turning_point(rejects, grid[place], grid[place + 1])
  }
  pratt <- function(a, b, z) {
    top <- 81 * a * b - 9 * n - 8 - 3 * z * sqrt(9 * a * b * (9 * n + 5 - z^2) + n + 1)
    1 / (1 + (a / b)^2 * (top / (81 * a^2 - 9 * a * (2 + z^2) + 1))^3)
  }
  switch(method,
    midp = split(0.5),
    witting = {
      set.seed(rand)
      split(runif(1))
    },
    lik = c(turning_point(unlikely, 0, x / n), turning_point(unlikely, 1, x / n)),
    blaker = ifelse(c(x == 0, x == n), 0:1, suppressWarnings(c(
      if (x > 0) first_accepted(exact(alpha / 2)[1], exact(alpha)[1]) else 0,
      if (x < n) first_accepted(exact(alpha / 2)[2], exact(alpha)[2]) else 1
    ))),
    arcsine = sin(pmin(pi / 2, pmax(0, asin(sqrt((x + 3 / 8) / (n + 3 / 4))) + c(-z, z) / sqrt(4 * n))))^2,
    pratt = c(
      if (x > 1 && x < n) pratt(x, n - x + 1, -z) else exact(alpha / 2)[1],
      if (x > 0 && x < n - 1) pratt(x + 1, n - x, z) else exact(alpha / 2)[2]
    )
  )
}

row_of_one <- function(x, n, conf.level = 0.95, sides = "two.sided", method = "wilson", rand = 123,
                       std_est = TRUE, mend) {
  method <- match.arg(method, eval(formals(DescTools::BinomCI)$method))
  own <- tryCatch(c(DescTools::BinomCI(x, n, conf.level, sides, method, rand, std_est = std_est)), error = function(e) NULL)
  if (!is.null(own) && !mend) return(own)
  limits <- if (is.na(x + n)) c(NA, NA) else true_limits_of_one(x, n, both_tails(conf.level, sides), method, rand)
  if (is.null(limits)) return(replace(own, 2, if (own[2] %in% NA || own[2] > 1e-16) own[2] else 0))
  c(if (is.null(own)) x / n else own[1], on_sides(limits, sides, 0))
}

# DescTools' searches for the score limits, on a constrained fit that keeps all its digits.
searched_limits <- function(x1, n1, x2, n2, alpha, method) {
  estimate <- x1 / n1 - x2 / n2
  statistic <- function(delta) score_statistic(delta, c(x1, x2), c(n1, n2))
  sapply(c(-1, 1), function(end) {
    if (estimate == end) return(end)
    if (method == "mee") {
      excess <- function(delta) pchisq(statistic(delta), 1, lower.tail = FALSE) - alpha
      return(uniroot(excess, sort(c(estimate + end * 1e-6, end - end * 1e-6)))$root)
    }
    inner <- estimate
    step <- end - estimate
    repeat {
      step <- step / 2
      gap <- statistic(inner + step) * (1 - 1 / (n1 + n2)) - qchisq(1 - alpha, 1)
      if (abs(step) < 1e-7 || abs(gap) < 1e-6) return(inner + step)
      if (gap < 0) inner <- inner + step
    }
  })
}

row_of_two <- function(x1, n1, x2, n2, conf.level = 0.95, sides = "two.sided", method = "ac", mend) {
  method <- match.arg(method, eval(formals(DescTools::BinomDiffCI)$method))
  own <- tryCatch(c(DescTools::BinomDiffCI(x1, n1, x2, n2, conf.level, sides, method)), error = function(e) NULL)
  is_score <- method %in% c("mn", "mee")
  if (!is.null(own) && !is_score) return(own)
  alpha <- both_tails(conf.level, sides)
  limits <- if (is.na(x1 + n1 + x2 + n2)) c(NA, NA)
  if (is.null(limits) && is_score && !mend) {
    limits <- tryCatch(searched_limits(x1, n1, x2, n2, alpha, method), error = function(e) NULL)
  }
  if (is.null(limits)) limits <- difference_limits(x1, n1, x2, n2, alpha, method)
  c(x1 / n1 - x2 / n2, on_sides(limits, sides, -1))
}

both_tails <- function(conf.level, sides) (1 - conf.level) * if (startsWith(sides, "t")) 1 else 2

on_sides <- function(limits, sides, least) {
  limits <- c(max(limits[1], least), min(limits[2], 1))
  ifelse(startsWith(sides, c("r", "l")), c(least, 1), limits)
}

# Each row by itself: DescTools' own where it has one, unless its faults are to be mended.
# The score limits of a difference are always found again.
interval_rows <- function(call, env, mend) {
  arguments <- lapply(as.list(call)[-1], function(value) as.vector(eval(value, env)))
  arguments$tol <- NULL
  row <- if (is.null(arguments$x1)) row_of_one else row_of_two
  rows <- suppressWarnings(t(do.call(mapply, c(row, arguments, mend = mend, USE.NAMES = FALSE))))
  if (is.null(dimnames(env$res))) warning("no reference") else dimnames(rows) <- dimnames(env$res)
  rows
}

intervals_row_by_row <- function(call, env) interval_rows(call, env, FALSE)

intervals_by_equations <- function(call, env) interval_rows(call, env, TRUE)
