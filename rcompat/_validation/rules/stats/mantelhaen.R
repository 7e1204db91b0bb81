# Right answers for the tables on which mantelhaen.test gives up.

# The log probabilities of the sum of the first cells, less its observed value, under independence.
excess_logs <- function(x) {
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
  list(logs = logs, excess = seq_along(logs) - 1 - sum(pmin(x[1, 1, ], x[2, 2, ])))
}

# The exact test in logarithms, so that nothing underflows, with its true roots.
mantelhaen_in_logs <- function(call, env) {
  x <- env$x
  res <- eval(call, list(x = array(1, c(2, 2, 2))), env)
  null <- excess_logs(x)
  excess <- null$excess
  mean_of <- function(values, log_odds) {
    tilted <- null$logs + log_odds * excess
    sum(values * exp(tilted - max(tilted))) / sum(exp(tilted - max(tilted)))
  }
  root <- function(values, target) {
    exp(uniroot(function(t) mean_of(values, t) - target, c(-80, 80), tol = 1e-13)$root)
  }
  side <- res$alternative
  tail <- (1 - attr(res$conf.int, "conf.level")) / if (side == "two.sided") 2 else 1
  res$statistic[] <- sum(x[1, 1, ])
  res$p.value <- mean_of(log_odds = 0, switch(side,
    less = excess <= 0,
    greater = excess >= 0,
    null$logs <= null$logs[excess == 0] + log1p(1e-7)
  ))
  res$estimate[] <- if (min(excess) == 0) 0 else if (max(excess) == 0) Inf else root(excess, 0)
  res$conf.int[] <- c(
    if (min(excess) == 0 || side == "less") 0 else root(excess >= 0, tail),
    if (max(excess) == 0 || side == "greater") Inf else root(excess <= 0, tail)
  )
  res
}

# The statistic does not depend on the order of the levels, but R's matrix is best conditioned
# with the commonest ones last.
mantelhaen_reordered <- function(call, env) {
  x <- env$x
  eval(call, list(x = x[order(apply(x, 1, sum)), order(apply(x, 2, sum)), ]), env)
}
