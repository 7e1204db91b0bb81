# The statistics that rcompat cannot repeat. Each is named by the call that the script wrote.
#
# A call computes a statistic if it reaches a test, a distribution function or a fitting routine of
# R's, or if it is one of another package that returns a model or boils data down to a few numbers.

# The functions of these packages only pass calls on.
carriers <- c("base", "utils", "methods", "parallel", "compiler", "knitr", "evaluate")
views <- c("print", "format", "summary", "toString", "knit_print")
# By name, the calls that have been named. By class, the results that are accounted for.
named_calls <- new.env()
known_classes <- new.env()
# The functions that the statement itself has called on bare numbers, which are named only once.
named_here <- character()

note_class <- function(value) {
  kind <- oldClass(value)[1L]
  if (!is.null(kind) && is.null(known_classes[[kind]]) && kind != "table") known_classes[[kind]] <- known_classes[[paste0("summary.", kind)]] <- TRUE
}

caller_of <- function(n) do.call(parent.frame, list(), envir = sys.frame(n))
package_of <- function(n) environmentName(topenv(environment(sys.function(n)), NULL))
first_argument <- function(n) attempt(get(names(formals(sys.function(n)))[[1L]], sys.frame(n)))

# The name of the function in frame n if it is watched or is a method, and otherwise "".
name_of <- function(n) {
  name <- attr(sys.function(n), "rcompat")
  generic <- sys.frame(n)$.Generic
  if (!is.null(name)) return(name)
  if (is.null(generic) || package_of(n) %in% c(carriers[-1L], "R_GlobalEnv")) return("")
  paste0(package_of(n), "::", generic[[1L]])
}

# Whether the script made the call in frame n. aov() and step() fit their models in its name.
is_by_script <- function(n) {
  is_lent <- n > 3L && package_of(n - 2L) == "base" && identical(sys.call(n - 2L)[[1L]], quote(eval)) &&
    any(vapply(max(1L, n - 4L):(n - 3L), name_of, "") %in% c("stats::aov", "stats::step"))
  !is_lent && is_scripts(caller_of(n))
}

# The watched functions that the call in frame n was handed, as in map(tables, fisher.test).
handed_to <- function(n) {
  symbols <- all.names(sys.call(n), functions = FALSE)
  caller <- caller_of(n)
  values <- c(Filter(is.function, as.list(sys.call(n))[-1L]), lapply(symbols, function(name) attempt(get0(name, caller))))
  c(symbols, short(unlist(lapply(values, attr, "rcompat"))))
}

# The frame of the script's own call that has led to frame n.
owner_of <- function(n) {
  first <- n
  while (first > 1L && !is_by_script(first)) first <- first - 1L
  # A method stands for its generic function, whose frame is just before its own.
  if (first > 1L && !is.null(sys.frame(first)$.Generic) && nzchar(name_of(first - 1L)) &&
    short(name_of(first - 1L)) == sys.frame(first)$.Generic) {
    first <- first - 1L
  }
  frames <- first:n
  names <- vapply(frames, name_of, "")
  has_name <- nzchar(names)
  if (sum(has_name) > 1L) {
    is_handed <- short(names) %in% handed_to(first) & frames > first & names != names[[1L]]
    if (any(is_handed)) return(frames[is_handed][[1L]])
  }
  c(frames[has_name], n)[[1L]]
}

# Name the call in frame n, unless that has been done or it only shows a result that has been named.
name_call <- function(n) {
  name <- name_of(n)
  if (is_running(named_calls[[name]])) return(name)
  named_calls[[name]] <- mark_of(n)
  shows_known <- short(name) %in% views && !is.null(known_classes[[class(first_argument(n))[[1L]]]])
  # A worker may have been sent its own copy of a recorded function.
  if (!shows_known && !name %in% repeated) record("unsupported", name)
  name
}

# The name of the script's own call, if that is not the test `name` in frame n but led to it.
owner_besides <- function(name, n, caller) {
  if (is_scripts(caller) && name != "stats::lm" && name != "stats::glm") return("")
  owner <- owner_of(n)
  if (name_of(owner) == name || startsWith(name_of(owner), "base::")) "" else name_call(owner)
}

# Called as a test, a distribution function or a fitting routine starts.
last_depths <- new.env()
reached <- function(name, n, caller, is_test) {
  if (is_running(outer)) return()
  # A search may call one function thousands of times, and the owner is then the same.
  last <- last_depths[[name]]
  if (!is_test && !is.null(last) && last$depth == n && is_running(last$owner)) return()
  owner <- if (!is_test && is_scripts(caller)) n else owner_of(n)
  if (is_test) begun <<- begun + 1L
  if (owner < n || is_test) {
    last_depths[[name]] <- list(depth = n, owner = mark_of(owner))
    name_call(owner)
  } else if (!name %in% named_here) {
    named_here <<- c(named_here, name)
    record("by hand", name)
  }
}

has_inference <- new.env()
is_model <- function(value) {
  kind <- oldClass(value)[[1L]]
  if (is.null(has_inference[[kind]])) {
    methods <- c(paste0("vcov.", oldClass(value)), paste0("confint.", oldClass(value)))
    has_inference[[kind]] <- inherits(value, "htest") || any(methods %in% names(asNamespace("stats")$.__S3MethodsTable__.))
  }
  has_inference[[kind]]
}

# Whether a value is a figure that was worked out from the data, and not a part or a copy of them.
boils_down <- function(value, data) {
  has_its_shape <- identical(dim(value), dim(data))
  if (is.list(value)) value <- unlist(Filter(is.double, unclass(value)))
  if (!is.double(value) || !is.numeric(value)) return(FALSE)
  is_figure <- length(value) == 1L || any(value != round(value), na.rm = TRUE)
  if (is.array(data) && is.numeric(data)) return(is_figure && length(data) > 1L && !has_its_shape)
  cells <- unlist(data, use.names = FALSE)
  is_figure && length(value) < length(cells) && !all(value %in% cells)
}

# Called as a function of another package ends, if the script names it.
returned <- function(name, n, value) {
  is_candidate <- (is.object(value) && is_model(value)) || is.double(value) ||
    (is.list(value) && !is.data.frame(value) && any(vapply(unclass(value), is.double, NA)))
  if (identical(named_calls[[name]]$frame, sys.frame(n))) return(note_class(value))
  if (!is_candidate || is_running(outer) || owner_of(n) != n) return()
  data <- first_argument(n)
  is_new_model <- is.object(value) && is_model(value) && !inherits(data, class(value)) && !identical(class(data), "list")
  if (is_new_model || isTRUE(attempt(boils_down(value, data)))) {
    note_class(value)
    record("unsupported", name)
  }
}
