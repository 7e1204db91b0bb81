# The routes for the r x c tables on which fisher.test fails or miscounts. Each method takes a table
# with no empty line, and stops at once if that is too large for it.

# A table counts toward the p-value if its log probability is at most this far above the data's.
TIE <- 3.45254e-7

at_most <- function(size, limit) if (size > limit) stop("too large")

# Every way to fill these columns: the row sums used, the log of 1 / prod(cell!), and how many
# fillings share both.
fillings <- function(totals, rows) {
  used <- matrix(0, 1, length(rows))
  score <- 0
  count <- 1
  for (total in totals) {
    cells <- matrix(0, 1, 0)
    for (row in rows) {
      room <- pmin(total - rowSums(cells), row) + 1
      at_most(sum(room), 2e6)
      cells <- cbind(cells[rep(seq_along(room), room), , drop = FALSE], sequence(room) - 1)
    }
    cells <- cells[rowSums(cells) == total, , drop = FALSE]
    at_most(1.0 * length(score) * nrow(cells), 5e5)
    old <- rep(seq_along(score), nrow(cells))
    new <- rep(seq_len(nrow(cells)), each = length(score))
    used <- used[old, , drop = FALSE] + cells[new, , drop = FALSE]
    score <- score[old] - rowSums(lfactorial(cells))[new]
    sorted <- do.call(order, c(asplit(used, 2), list(score)))
    used <- used[sorted, , drop = FALSE]
    score <- score[sorted]
    fresh <- c(TRUE, abs(diff(score)) > 1e-11 | rowSums(abs(used[-1, , drop = FALSE] -
      used[-nrow(used), , drop = FALSE])) > 0)
    count <- rowsum(count[old][sorted], cumsum(fresh))[, 1]
    used <- used[fresh, , drop = FALSE]
    score <- score[fresh]
  }
  groups <- split(seq_along(score), do.call(paste, asplit(used, 2)))
  lapply(groups, function(i) list(used = used[i[1], ], score = score[i], count = count[i]))
}

# The p-value by its definition, with no bounds and nothing left out. The largest column is forced,
# and each filling of half the others is paired with each of the other half.
enumerated_p <- function(x) {
  free <- function(x) sum(lchoose(sort(colSums(x))[-ncol(x)] + nrow(x) - 1, nrow(x) - 1))
  if (free(t(x)) < free(x)) x <- t(x)
  rows <- rowSums(x)
  small <- x[, order(colSums(x))[-ncol(x)], drop = FALSE]
  totals <- colSums(small)
  falling <- function(n, k) sum(lchoose(n, k) + lfactorial(k))
  constant <- sum(lfactorial(totals)) - falling(sum(x), sum(small))
  limit <- constant + falling(rows, rowSums(small)) - sum(lfactorial(small)) + TIE
  first <- seq_along(totals) <= length(totals) / 2
  lefts <- fillings(totals[first], rows)
  rights <- fillings(totals[!first], rows)
  at_most(1.0 * length(lefts) * length(rights), 2e5)
  p <- 0
  for (right in rights) {
    top <- max(right$score)
    below <- c(0, cumsum(right$count * exp(right$score - top)))
    for (left in lefts) {
      if (any(left$used + right$used > rows)) next
      score <- constant + falling(rows, left$used + right$used) + left$score
      p <- p + sum(left$count * exp(score + top) * below[findInterval(limit - score, right$score) + 1])
    }
  }
  min(1, p)
}

# The same for two rows and a few columns of any counts. For each way to share the first row between
# two halves of the columns, the fillings of one half are sorted, and those of the other looked up.
two_rows_p <- function(x) {
  if (nrow(x) > 2) x <- t(x)
  at_most(nrow(x), 2)
  x <- x[order(rowSums(x)), order(colSums(x))]
  totals <- colSums(x)
  first <- sum(x[1, ])
  logs <- lapply(totals, function(n) {
    at_most(min(n, first), 1e6)
    dbinom(0:min(n, first), n, first / sum(x), log = TRUE)
  })
  limit <- sum(mapply(`[`, logs, x[1, ] + 1)) + TIE
  # A half gives the log probabilities of its fillings that have a given sum. Its last is forced.
  half <- function(logs) {
    last <- logs[[length(logs)]]
    free <- logs[-length(logs)]
    at_most(prod(lengths(free)) * first, 2e8)
    used <- Reduce(function(sums, column) outer(sums, seq_along(column) - 1, "+"), free, 0)
    score <- Reduce(function(sums, column) outer(sums, column, "+"), free, 0)
    function(total) {
      fits <- which(used <= total & used > total - length(last))
      score[fits] + last[total - used[fits] + 1]
    }
  }
  is_left <- seq_along(totals) %% 2 == 1
  left <- half(logs[is_left])
  right <- half(logs[!is_left])
  shares <- dhyper(0:first, sum(totals[is_left]), sum(totals[!is_left]), first, log = TRUE)
  constant <- dbinom(first, sum(x), first / sum(x), log = TRUE)
  p <- 0
  for (share in which(shares > limit - constant - 40) - 1) {
    rights <- sort(right(first - share))
    lefts <- left(share)
    below <- c(0, cumsum(exp(rights)))
    p <- p + sum(exp(lefts - constant) * below[findInterval(limit - lefts, rights) + 1])
  }
  min(1, p)
}

# R's own method with more workspace. Nothing can interrupt it, so it gets only small tables whose
# margins allow at most about 1e12 others, by Good's (1976) estimate, Annals of Statistics 4, 1159.
roomier_p <- function(x) {
  ways <- function(totals, cells) sum(lchoose(totals + cells - 1, cells - 1))
  at_most(ways(rowSums(x), ncol(x)) + ways(colSums(x), nrow(x)) - ways(sum(x), length(x)), log(1e12))
  at_most(sum(x), 300)
  fisher.test(x, workspace = 2e7)$p.value
}

log_probability <- function(x) {
  sum(lfactorial(c(rowSums(x), colSums(x)))) - lfactorial(sum(x)) - sum(lfactorial(x))
}

# Importance sampling, for a p-value too small to simulate. Each cell is drawn in turn from a
# logistic law about its mean, widened until tables as unlikely as x are common. It gives the
# estimate, and five standard errors as a share of it.
sampled_p <- function(x, draws = ceiling(6e6 / length(x))) {
  expected <- outer(rowSums(x), colSums(x)) / sum(x)
  widening <- max(1, 2 * sum((x * log(x / expected))[x > 0]) / prod(dim(x) - 1))
  left <- matrix(rowSums(x), draws, nrow(x), byrow = TRUE)
  proposal <- numeric(draws)
  factorials <- numeric(draws)
  for (total in colSums(x)[-ncol(x)]) {
    others <- rowSums(left)
    for (i in seq_len(nrow(x))) {
      n <- pmax(others, 1)
      others <- others - left[, i]
      cell <- total
      if (i < nrow(x)) {
        centre <- total * left[, i] / n
        scale <- 0.55 * sqrt(widening * centre * others / n * (1 - total / n) + 0.05)
        below <- function(count) plogis(count - 0.5, centre, scale)
        least <- pmax(0, total - others)
        most <- pmin(total, left[, i])
        low <- below(least)
        width <- below(most + 1) - low
        cell <- pmin(most, pmax(least, round(qlogis(low + width * runif(draws), centre, scale))))
        proposal <- proposal + log((below(cell + 1) - below(cell)) / width)
      }
      factorials <- factorials + lfactorial(cell)
      left[, i] <- left[, i] - cell
      total <- total - cell
    }
  }
  gain <- sum(lfactorial(x)) - factorials - rowSums(lfactorial(left))
  weights <- ifelse(gain <= TIE, exp(gain - proposal), 0)
  c(exp(log(mean(weights)) + log_probability(x)), 5 * sd(weights) / mean(weights) / sqrt(draws))
}

# Where no exact method serves: an estimate, the bounds that the p-value cannot pass, and the
# estimate's relative margin of error. The p-value is at least the probability of x, and at most
# that times the number of tables. R's own simulation narrows those bounds.
estimated_p <- function(x) {
  set.seed(1, "Mersenne-Twister", "Inversion", "Rejection")
  most_tables <- sum(lchoose(sort(colSums(x))[-ncol(x)] + nrow(x) - 1, nrow(x) - 1))
  bounds <- exp(log_probability(x) + c(-0.01, most_tables + 0.01))
  estimate <- c(bounds[1], Inf)
  if (sum(x) < 1e8) {
    B <- ceiling(2e7 / length(x) / max(1, sqrt(mean(x)) / 10))
    hits <- round(fisher.test(x, simulate.p.value = TRUE, B = B)$p.value * (B + 1)) - 1
    likely <- c(qbeta(1e-7, hits, B - hits + 1), qbeta(1e-7, hits + 1, B - hits, lower.tail = FALSE))
    bounds <- c(max(bounds[1], likely[1]), min(bounds[2], likely[2]))
    if (hits > 0) estimate <- c(hits / B, max(abs(likely * B / hits - 1)))
  }
  if (estimate[2] > 0.1 && bounds[2] > 0) {
    sampled <- sampled_p(x)
    if (isTRUE(sampled[2] < estimate[2])) estimate <- sampled
    # Sampling can miss rare, heavy weights, so it bounds the p-value only loosely.
    if (estimate[2] <= 0.25) bounds <- c(max(bounds[1], sampled[1] / 1.5), min(bounds[2], sampled[1] * 3))
  }
  c(estimate[1], bounds, estimate[2])
}

# The p-value by the first exact method that can manage the table, or else the estimate.
rxc_p <- function(x, methods = c(two_rows_p, enumerated_p)) {
  x <- without_empty_lines(x)
  if (min(dim(x)) < 2) return(1)
  for (method in methods) {
    p <- tryCatch(method(x), error = function(e) if (grepl("time limit", conditionMessage(e))) stop(e))
    if (!is.null(p)) return(p)
  }
  estimated_p(x)
}

# An htest with this p-value. An estimate keeps its bounds and its margin in `p.value.within`.
with_p_value <- function(res, p) {
  res$p.value[] <- p[1]
  if (length(p) > 1) {
    res$p.value.within <- p[-1]
    warning("no reference")
  }
  res
}

# Nothing but R's own method gives the hybrid p-value.
fisher_of_rxc <- function(call, env, ...) {
  if (isTRUE(call$hybrid)) stop("no reference")
  with_p_value(fisher_template(call, env), rxc_p(table_of(call, env), ...))
}

# For a table on which R has run out of workspace.
fisher_with_room <- function(call, env) {
  if (isTRUE(call$workspace >= 2e7)) return(fisher_of_rxc(call, env))
  if (!isTRUE(call$hybrid)) return(fisher_of_rxc(call, env, c(two_rows_p, enumerated_p, roomier_p)))
  call$workspace <- 2e7
  call$control <- NULL
  tryCatch(eval(call, env), error = function(e) stop("no reference"))
}

# R's p-value, or the one of five digits that it stands for but for rounding.
fisher_without_noise <- function(call, env) {
  res <- env$res
  p <- rxc_p(table_of(call, env))
  if (length(p) > 1 || abs(p / res$p.value - 1) > 1e-5) stop("no reference")
  short <- as.numeric(sprintf("%.5g", p))
  res$p.value[] <- if (abs(p - short) < 1e-12 * short) short else p
  res
}

# For rcompat's own estimate, which even the exact value confirms only to its precision.
fisher_for_an_estimate <- function(call, env) {
  p <- rxc_p(table_of(call, env))
  with_p_value(list(p.value = NA_real_), if (length(p) > 1) p else c(p, p, p, 0))
}
