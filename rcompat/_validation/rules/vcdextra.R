# The routes for CMHtest, made from calls that vcdExtra gets right.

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

# The two-way tables that have a test, from a table with its strata last.
cmh_layers <- function(x) {
  layers <- asplit(array(as.double(x), c(dim(x)[1:2], length(x) / prod(dim(x)[1:2]))), 3)
  Filter(function(counts) sum(counts) > 1, layers)
}

# A statistic is exactly 0 where the scored counts of these strata add up to those expected.
cmh_without_noise <- function(test, strata, layers) {
  for (type in rownames(test$table)) {
    scored <- function(counts, stratum) {
      if (type %in% c("cor", "cmeans")) counts <- c(stratum$rscores) %*% counts
      if (type %in% c("cor", "rmeans")) counts <- counts %*% c(stratum$cscores)
      counts
    }
    total <- function(tables) Reduce(`+`, Map(scored, tables, strata))
    expected <- lapply(layers, function(counts) outer(rowSums(counts), colSums(counts)) / sum(counts))
    gaps <- total(layers) - total(expected)
    is_zero <- all(abs(gaps) <= 1e-13 * max(abs(total(expected)), sum(unlist(layers))))
    if (is_zero && isTRUE(unlist(test$table[type, "Chisq"]) < 1e-6)) {
      test$table[type, c("Chisq", "Prob")] <- c(0, 1)
    }
  }
  test
}

with_strata_last <- function(call, x) {
  if (is.null(call$strata)) return(x)
  strata <- sort(eval(call$strata))
  aperm(x, c(setdiff(seq_along(dim(x)), strata), strata))
}

cmh_right <- function(call, x) {
  x <- with_strata_last(call, x)
  call$strata <- NULL
  overall <- length(dim(x)) > 2 && isTRUE(call$overall) && !isFALSE(call$details)
  res <- if (overall) cmh_with_scores(call, environment()) else eval(call)
  layers <- cmh_layers(x)
  if (inherits(res, "CMHtest")) return(cmh_without_noise(res, list(res), layers))
  for (k in seq_along(res)) {
    own <- if (k > length(layers)) seq_along(layers) else k
    res[[k]] <- cmh_without_noise(res[[k]], res[own], layers[own])
  }
  res
}

# The degrees of freedom of the levels that have subjects. `counts` is the stratum's own table.
cmh_with_ranks <- function(test, counts) {
  totals <- list(rowSums(counts), colSums(counts))
  spans <- function(scores, totals) as.double(length(unique(scores[totals > 0])) > 1)
  levels <- vapply(totals, function(total) sum(total > 0) - 1, 0)
  scored <- c(spans(test$rscores, totals[[1]]), spans(test$cscores, totals[[2]]))
  uses <- list(cor = c(TRUE, TRUE), rmeans = c(FALSE, TRUE), cmeans = c(TRUE, FALSE), general = FALSE)
  for (type in rownames(test$table)) {
    df <- prod(ifelse(rep_len(uses[[type]], 2), scored, levels))
    p <- if (df == 0) 1 else upper_tail(unlist(test$table[type, "Chisq"]), df)
    test$table[type, c("Df", "Prob")] <- c(df, p)
  }
  test
}

# Over all strata, the rank is that of the sum of their covariance matrices.
cmh_with_overall_ranks <- function(test, strata) {
  for (type in rownames(test$table)) {
    covariances <- lapply(strata, function(one) one$A[[type]] %*% one$V %*% t(one$A[[type]]))
    total <- Reduce(`+`, covariances)
    kept <- diag(total) > 1e-12 * max(diag(total))
    df <- if (any(kept)) qr(cov2cor(total[kept, kept, drop = FALSE]), 1e-9)$rank else 0
    p <- if (df == 0) 1 else upper_tail(unlist(test$table[type, "Chisq"]), df)
    test$table[type, c("Df", "Prob")] <- c(df, p)
  }
  test
}

cmh_without_faults <- function(res, call, x) {
  if (inherits(res, "CMHtest")) return(cmh_with_ranks(res, x))
  layers <- cmh_layers(with_strata_last(call, x))
  places <- seq_along(layers)
  res[places] <- Map(cmh_with_ranks, res[places], layers)
  if (length(res) > length(layers)) res$ALL <- cmh_with_overall_ranks(res$ALL, res[places])
  res
}
