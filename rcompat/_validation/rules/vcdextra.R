# The right answer where CMHtest departs from vcdExtra, made from calls that vcdExtra gets right.

# The call with the default scores in place of NULL, less the tests that would have needed them.
cmh_with_scores <- function(call, env) {
  scores <- intersect(c("rscores", "cscores"), names(call))
  lacking <- Filter(function(name) is.null(call[[name]]), scores)
  types <- if (is.null(call$types)) c("cor", "rmeans", "cmeans", "general") else eval(call$types)
  if (identical(types, "ALL")) types <- c("general", "rmeans", "cmeans", "cor")
  needs <- list(rscores = c("cor", "cmeans"), cscores = c("cor", "rmeans"))
  call$types <- setdiff(types, unlist(needs[lacking]))
  res <- eval(call[!names(call) %in% lacking], env)
  for (stratum in seq_len(length(res) - 1)) res[[stratum]][lacking] <- list(NULL)
  df <- res[[1]]$table[, "Df"]
  res$ALL$table[, "Df"] <- df
  res$ALL$table[, "Prob"] <- pchisq(unlist(res$ALL$table[, "Chisq"]), df, lower.tail = FALSE)
  res
}

cmh_without_noise <- function(res, n) {
  if (!inherits(res, "CMHtest")) return(lapply(res, cmh_without_noise, n))
  noise <- unlist(res$table[, "Chisq"]) < 1e-14 * n
  res$table[noise, "Chisq"] <- 0
  res$table[noise, "Prob"] <- 1
  res
}

cmh_right <- function(call, x) {
  if (!is.null(call$strata)) {
    strata <- sort(eval(call$strata))
    x <- aperm(x, c(setdiff(seq_along(dim(x)), strata), strata))
    call$strata <- NULL
  }
  overall <- length(dim(x)) > 2 && isTRUE(call$overall) && !isFALSE(call$details)
  res <- if (overall) cmh_with_scores(call, environment()) else eval(call)
  cmh_without_noise(res, sum(x))
}
