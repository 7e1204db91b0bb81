# Right answers for the r x c tables on which fisher.test fails or miscounts.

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
      cells <- cbind(cells[rep(seq_along(room), room), , drop = FALSE], sequence(room) - 1)
    }
    cells <- cells[rowSums(cells) == total, , drop = FALSE]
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
  x <- x[rowSums(x) > 0, colSums(x) > 0, drop = FALSE]
  if (min(dim(x)) < 2) return(1)
  free <- function(x) sum(lchoose(sort(colSums(x))[-ncol(x)] + nrow(x) - 1, nrow(x) - 1))
  if (free(t(x)) < free(x)) x <- t(x)
  rows <- rowSums(x)
  small <- x[, order(colSums(x))[-ncol(x)], drop = FALSE]
  totals <- colSums(small)
  falling <- function(n, k) sum(lchoose(n, k) + lfactorial(k))
  constant <- sum(lfactorial(totals)) - falling(sum(x), sum(small))
  limit <- constant + falling(rows, rowSums(small)) - sum(lfactorial(small)) + 3.45254e-7
  first <- seq_along(totals) <= length(totals) / 2
  lefts <- fillings(totals[first], rows)
  p <- 0
  for (right in fillings(totals[!first], rows)) {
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

fisher_by_enumeration <- function(call, env) {
  is_paired <- !is.null(call$y)
  res <- if (is_paired) eval(call, env) else fisher_template(call, env)
  res$p.value <- enumerated_p(if (is_paired) unclass(table(env$x, env$y)) + 0 else round(env$x))
  res
}

# The same, with a p-value of five digits freed of its rounding noise.
fisher_without_noise <- function(call, env) {
  res <- fisher_by_enumeration(call, env)
  short <- as.numeric(sprintf("%.5g", res$p.value))
  if (abs(res$p.value - short) < 1e-12 * short) res$p.value <- short
  res
}

# The same call with room enough. Where no workspace helps, the exact test drops its empty lines or
# enumerates; nothing else gives the hybrid p-value.
fisher_with_room <- function(call, env) {
  call$workspace <- 2e7
  call$control <- NULL
  tryCatch(eval(call, env), error = function(e) {
    if (isTRUE(call$hybrid)) stop("no reference")
    x <- round(env$x)
    filled <- x[rowSums(x) > 0, colSums(x) > 0, drop = FALSE]
    res <- fisher_template(call, env)
    res$p.value <- tryCatch(fisher.test(filled, workspace = 2e7)$p.value, error = function(e) enumerated_p(x))
    res
  })
}
