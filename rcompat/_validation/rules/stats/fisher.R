# The routes for fisher.test on 2x2 tables, and the choice of a route for any table.

# The result of a call on a small stand-in for its table. It has the call's labels and warnings,
# and its numbers are there to be replaced.
fisher_template <- function(call, env) {
  is_fractional <- is.null(call$y) && any(env$x != round(env$x))
  stand_in <- matrix(1 + 0.25 * is_fractional, 2, if (length(table_of(call, env)) == 4) 2 else 3)
  name <- if (is.null(call$y)) "x" else "x and y"
  call[c("y", "workspace", "control", "simulate.p.value", "B")] <- NULL
  res <- eval(call, list(x = stand_in), env)
  res$data.name <- name
  res
}

# A root to R's tolerance: by uniroot on (0, 1), or on (eps, 1) for the reciprocal. If it lies in
# neither, the true root.
loose_root <- function(rising) {
  if (rising(1) == 0) return(1)
  if (rising(1) > 0) return(uniroot(rising, 0:1)$root)
  if (rising(1 / .Machine$double.eps) < 0) return(positive_root(rising))
  1 / uniroot(function(t) rising(1 / t), c(.Machine$double.eps, 1))$root
}

# For a table of any size on which fisher.test cannot be run.
fisher_by_definition <- function(call, env) {
  x <- table_of(call, env)
  if (length(x) > 4) return(fisher_of_rxc(call, env))
  res <- fisher_template(call, env)
  odds <- res$null.value[[1]]
  res$p.value[] <- conditional_p_value(first_cell_at(x, odds), res$alternative, odds)
  with_true_roots(res, first_cell(x), loose_root)
}

# The tables that R drew, counted again so that no tie is lost to rounding.
fisher_simulated_again <- function(call, env) {
  x <- without_empty_lines(table_of(call, env))
  B <- arguments_of(call, env, list(B = 2000))$B
  assign(".Random.seed", env$.stream, globalenv())
  tables <- r2dtable(B, rowSums(x), colSums(x))
  # The log of each table's factorials over those of x, in a form that keeps its digits.
  gaps <- vapply(tables, function(drawn) {
    moved <- abs(drawn - x)
    sum(sign(drawn - x) * (lchoose(pmax(x, drawn), moved) + lfactorial(moved)))
  }, 0)
  res <- env$res
  res$p.value[] <- (1 + sum(gaps >= -1e-7)) / (B + 1)
  res
}

fisher_without_faults <- function(call, env) {
  x <- table_of(call, env)
  if (length(x) == 4) return(with_true_roots(env$res, first_cell(x)))
  if (isTRUE(call$simulate.p.value)) fisher_simulated_again(call, env) else env$res
}
