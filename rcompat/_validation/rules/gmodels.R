# The right answer where CrossTable departs from gmodels, made from calls that gmodels gets right.
# It leaves the printout in `.printed` of `env`, and gives the value.
cross_table_right <- function(call, env) {
  data <- list2env(list(), parent = env)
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
  if (length(cells) == 1 || sum(cells) >= 2^31) stop("no reference")
  run <- function(call) {
    if (!is.null(env$seed)) set.seed(env$seed)
    printed <- utils::capture.output(res <- eval(call, data))
    list(res = res, printed = printed)
  }
  as_sas <- call
  as_sas$format <- "SAS"
  res <- run(as_sas)$res
  if (min(dim(res$t)) == 1) call[c("resid", "sresid", "asresid")] <- FALSE
  env$.printed <- run(call)$printed
  unlabel <- function(entry) {
    if (is.list(entry)) entry[] <- lapply(entry, unlabel)
    if (is.array(entry)) dimnames(entry) <- lapply(dimnames(entry), function(labels) replace(labels, labels == "<NA>", NA))
    entry
  }
  unlabel(res)
}
