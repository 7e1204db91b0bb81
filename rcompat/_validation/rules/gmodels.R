# The routes for CrossTable, made from calls that gmodels gets right. Each leaves the printout in
# `.printed` of `env`, and gives the value.

# `fisher` is a route for fisher.test. It then stands in for that function while gmodels runs, and
# in any later route for the same call.
cross_table_right <- function(call, env, fisher = env$.fisher) {
  data <- list2env(list(), parent = env)
  if (!is.null(env$.fisher <- fisher)) {
    call[[1]] <- gmodels::CrossTable
    stand_in <- list(fisher.test = fisher_test_by(fisher))
    environment(call[[1]]) <- list2env(stand_in, parent = environment(call[[1]]))
  }
  # A level that is NA is given a label while gmodels runs.
  vectors <- if (length(dim(env$x)) < 2) intersect(c("x", "y"), names(call))
  for (name in vectors) {
    values <- env[[name]]
    if (is.table(values)) values <- rep(factor(names(values), names(values)), values)
    if (isTRUE(call$missing.include)) {
      values <- addNA(values, ifany = TRUE)
      levels(values)[is.na(levels(values))] <- "<NA>"
    }
    data[[name]] <- values
  }
  cells <- if (length(vectors)) do.call(table, lapply(mget(vectors, data), factor)) else env$x
  if (length(cells) == 1) stop("no reference")
  # gmodels cannot print such counts, so there is a route to the fields alone.
  if (sum(cells) >= 2^31) warning("no reference")
  run <- function(call) {
    if (!is.null(env$.stream)) assign(".Random.seed", env$.stream, globalenv())
    printed <- utils::capture.output(res <- eval(call, data))
    list(res = res, printed = printed)
  }
  as_sas <- call
  as_sas$format <- "SAS"
  sas <- run(as_sas)
  res <- sas$res
  if (min(dim(res$t)) == 1) call[c("resid", "sresid", "asresid")] <- FALSE
  env$.printed <- if (identical(call, as_sas)) sas$printed else run(call)$printed
  unlabel <- function(entry) {
    if (is.list(entry)) entry[] <- lapply(entry, unlabel)
    restore <- function(labels) replace(labels, labels == "<NA>", NA)
    if (is.array(entry)) dimnames(entry) <- lapply(dimnames(entry), restore)
    entry
  }
  unlabel(res)
}

fisher_test_by <- function(route) {
  function(x, alternative = "two.sided", ...) {
    res <- route(bquote(fisher.test(x = x, alternative = .(alternative))), environment())
    res$data.name <- deparse(substitute(x))
    res
  }
}

cross_table_by_definition <- function(call, env) cross_table_right(call, env, fisher_by_definition)

cross_table_with_room <- function(call, env) cross_table_right(call, env, fisher_with_room)

# Only a 2x2 table has roots.
cross_table_without_faults <- function(call, env) {
  cross_table_right(call, env, function(call, env) {
    if (length(env$x) > 4) stop("no reference")
    with_true_roots(fisher_by_definition(call, env), first_cell(env$x))
  })
}
