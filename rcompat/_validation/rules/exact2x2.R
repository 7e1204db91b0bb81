# The right answer where mcnemar.exact has none: the recipe that to_r() uses, on the same pairs.
mcnemar_exact_by_recipe <- function(call, env) {
  given <- arguments_of(call, env, list(conf.level = 0.95))
  pairs <- if (is.null(given$y)) round(given$x) else table(given$x, given$y)
  res <- mcnemar_exact(pairs, given$conf.level)
  res$data.name <- env$res$data.name
  res
}
