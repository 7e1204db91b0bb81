# The statistics that rcompat lacks, but that `compare` follows into a port. Their data stay in R:
# a record has only summaries that tell data apart. answers/samples.py has the same ones.

# `link` is the correlation with another column, which shows whether the rows are still matched.
sample_of <- function(values, label, other = NULL, weights = rep(1, length(values))) {
  is_kept <- !is.na(values)
  weights <- weights[is_kept]
  centred <- function(x) x[is_kept] - sum(weights * x[is_kept]) / sum(weights)
  values <- as.double(values)
  spread <- function(x) sqrt(sum(weights * centred(x)^2) / sum(weights))
  link <- if (is.null(other)) 0 else sum(weights * centred(values) * centred(other)) / sum(weights) / spread(values) / spread(other)
  figures <- c(sum(weights * values[is_kept]) / sum(weights), spread(values), link)
  list(label, c(sum(weights), sum(!is_kept), figures))
}

complete_pairs <- function(x, y) {
  is_pair <- !is.na(x) & !is.na(y)
  list(x = ifelse(is_pair, x, NA), y = ifelse(is_pair, y, NA))
}

of_test <- function(res, data) {
  x <- data$x
  y <- data$y
  groups <- if (!is.null(res$parameter) && grepl("Kruskal", res$method)) {
    lists <- if (is.list(x)) x else Filter(length, split(x, data$g))
    unname(Map(sample_of, lists, if (is.null(names(lists))) "" else names(lists)))
  } else if (is.null(y)) {
    list(sample_of(x, ""))
  } else if (grepl("Paired|signed rank|correlation", res$method)) {
    pairs <- complete_pairs(x, y)
    list(sample_of(pairs$x, "", pairs$y), sample_of(pairs$y, "", pairs$x))
  } else {
    list(sample_of(x, ""), sample_of(y, ""))
  }
  differences <- if (!is.null(y) && grepl("Paired|signed rank", res$method)) list(sample_of(x - y, ""))
  numbers <- lapply(res[intersect(c("statistic", "parameter", "p.value", "estimate", "conf.int"), names(res))], as.double)
  options <- list(method = res$method, alternative = res$alternative, mu = res$null.value, conf_level = attr(res$conf.int, "conf.level"))
  list(groups, differences, numbers, options)
}

# The response comes first, and then the columns of the model matrix. Rows count by their weights.
of_model <- function(fit, limits = NULL, options = NULL) {
  is_glm <- inherits(fit, "glm")
  response <- if (is_glm) fit$y else stats::model.response(stats::model.frame(fit))
  stopifnot(NCOL(response) == 1L, length(response) > 0L)
  weights <- if (is_glm) fit$prior.weights else fit$weights
  if (is.null(weights)) weights <- rep(1, length(response))
  estimates <- stats::coef(summary(fit))
  columns <- stats::model.matrix(fit)[, rownames(estimates), drop = FALSE]
  if (any(fit$offset != 0)) columns <- cbind(columns, "(offset)" = fit$offset)
  groups <- lapply(seq_len(ncol(columns)), function(j) sample_of(columns[, j], colnames(columns)[[j]], response, weights))
  first <- sample_of(response, deparse1(stats::formula(fit)[[2L]]), NULL, weights)
  first[[2L]][[2L]] <- length(fit$na.action)
  numbers <- list(coefficients = estimates[, 1L], standard.errors = estimates[, 2L], p.value = estimates[, 4L])
  if (!is.null(limits)) numbers$conf.int <- t(limits[match(rownames(estimates), rownames(limits)), , drop = FALSE])
  family <- stats::family(fit)
  options <- c(options, list(family = family$family, link = family$link, use_t = grepl("^t", colnames(estimates)[[3L]])))
  list(c(list(first), groups), NULL, lapply(numbers, as.double), options)
}

of_limits <- function(limits, data, is_wald) {
  fit <- data$object
  stopifnot(class(fit)[[1L]] %in% c("lm", "glm"))
  # The profile's limits of a single coefficient are a vector with no name for it.
  if (is.null(dim(limits))) limits <- matrix(limits, 1L, dimnames = list(names(stats::coef(fit)[data$parm]), NULL))
  kind <- if (is_wald) "wald" else if (inherits(fit, "glm")) "profile" else "t"
  of_model(fit, limits, list(interval = kind, conf_level = data$level))
}

# For each function, the arguments to read as it starts, and its summary from its value and those.
followed <- list(
  t.test.default = list(c("x", "y"), of_test),
  wilcox.test.default = list(c("x", "y"), of_test),
  kruskal.test.default = list(c("x", "g"), of_test),
  cor.test.default = list(c("x", "y"), of_test),
  shapiro.test = list("x", of_test),
  lm = list(NULL, function(fit, data) of_model(fit)),
  glm = list(NULL, function(fit, data) of_model(fit)),
  confint = list(c("object", "parm", "level"), function(limits, data) of_limits(limits, data, FALSE)),
  confint.default = list(c("object", "parm", "level"), function(limits, data) of_limits(limits, data, TRUE))
)

# Called as one of those starts. It gives the function to call with the value at the end.
follow <- function(method, n, caller) {
  name <- paste0("stats::", sub("[.]default$", "", method))
  frame <- sys.frame(n)
  is_dispatched <- method == "confint.default" && !is.null(frame$.Generic)
  if (is_running(outer) || is_dispatched) return(invisible)
  owner <- mark_of(owner_of(n))
  # A method may call its generic function again.
  if (identical(named_calls[[name]]$frame, owner$frame)) return(invisible)
  is_given <- function(argument) argument == "level" || !eval(call("missing", as.name(argument)), frame)
  data <- mget(as.character(Filter(is_given, followed[[method]][[1L]])), frame)
  if (is.null(data$parm) && startsWith(method, "confint")) data$parm <- TRUE
  within <- owner_besides(name, n, baseenv())
  if (!nzchar(within)) named_calls[[name]] <- owner
  begun <<- begun + 1L
  function(res) {
    if (identical(res, no_value)) return()
    note_class(res)
    # The summary calls distribution functions, and that must not count as the script's doing.
    outer <<- mark_of(n)
    body <- if (purpose != "check") attempt(followed[[method]][[2L]](res, data))
    outer <<- NULL
    record("followed", name, within, loop_pass(), NULL, body = body)
  }
}
