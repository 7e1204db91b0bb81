# The routes for pairwise_fisher_test.

groups_in_rows <- function(call, env) {
  xtab <- eval(call$xtab, env)
  if (ncol(xtab) == 2) xtab else t(xtab)
}

pairwise_fisher_by_position <- function(call, env) {
  groups <- groups_in_rows(call, env)
  call$xtab <- unname(groups)
  res <- eval(call, env)
  res[1:2] <- lapply(res[1:2], function(row) rownames(groups)[as.integer(substring(row, 4))])
  res
}

# The true roots, and p-values that are not rounded to three digits before they are adjusted.
pairwise_fisher_by_definition <- function(call, env) {
  res <- env$res
  usual <- list(p.adjust.method = "holm", alternative = "two.sided", conf.level = 0.95, or = 1)
  a <- arguments_of(call, env, usual)
  side <- match.arg(a$alternative, c("two.sided", "less", "greater"))
  groups <- groups_in_rows(call, env)
  pairs <- utils::combn(nrow(groups), 2, function(rows) groups[rows, ], simplify = FALSE)
  res$p <- vapply(pairs, function(x) conditional_p_value(first_cell_at(x, a$or), side, a$or), 0)
  res$p.adj <- p.adjust(res$p, a$p.adjust.method)
  marks <- c("****", "***", "**", "*", "ns")
  res$p.adj.signif <- as.character(cut(res$p.adj, c(-1, 1e-4, 1e-3, 0.01, 0.05, 1), marks))
  columns <- intersect(c("estimate", "conf.low", "conf.high"), names(res))
  roots <- vapply(pairs, function(x) conditional_roots(first_cell(x), a$conf.level, side), numeric(3))
  for (i in seq_along(columns)) res[[columns[i]]] <- roots[i, ]
  res
}
