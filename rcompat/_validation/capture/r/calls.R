# The calls that rcompat can repeat. Each is recorded with its arguments, value and printout.
printers <- setting("printers")
# "check", "save" or "compare". The last needs a result's figures, and no printout or matrices.
purpose <- Sys.getenv("RCOMPAT_PURPOSE")
# Printing takes longer than most tests, so a loop has only its first printouts compared.
most_printouts <- 50L
printouts <- 0L
# The recorded call that is running, and the number of tests that have begun.
outer <- NULL
begun <- 0L
no_value <- new.env()
seed <- function() globalenv()$.Random.seed

# The arguments that the call was given, evaluated. A default that the script has changed, in its
# own copy of the function, counts as given.
arguments_in <- function(frame, defaults, known) {
  is_given <- !eval(known$are_missing, frame)
  if (!identical(defaults, known$defaults)) {
    is_given <- is_given | !mapply(identical, defaults[known$names], known$defaults[known$names])
  }
  given <- list()
  for (name in known$names[is_given]) given[name] <- list(frame[[name]])
  if (!known$has_dots) return(given)
  c(given, tryCatch(eval(quote(list(...)), frame), error = function(e) list("..." = "")))
}

# What is worked out once about a function, to save time at each call.
known_about <- function(name, original, release) {
  defaults <- formals(original)
  names <- setdiff(names(defaults), "...")
  are_missing <- as.call(c(c, lapply(names, function(name) call("missing", as.name(name)))))
  list(
    name = name, original = original, release = release, defaults = defaults, names = names,
    are_missing = are_missing, has_dots = "..." %in% names(defaults), prints = name %in% printers,
    may_draw = !any(names == "simulate.p.value")
  )
}

# How the script wrote x and y, which some functions use as labels. do.call() passes no text.
texts_in <- function(frame, names) {
  written <- sapply(intersect(c("x", "y"), names), function(name) eval(call("substitute", as.name(name)), frame), simplify = FALSE)
  vapply(Filter(is.language, written), deparse1, "")
}

# Text with one value a subject becomes a factor, in the order of R's locale. A test leaves out
# the levels of incomplete rows; a function that prints a table keeps them.
as_data <- function(given, keeps_levels) {
  if (all(vapply(given, is.numeric, NA))) return(given)
  vectors <- given[names(given) %in% c("x", "y", "z")]
  if (length(vectors) + keeps_levels > 1L && length(unique(lengths(vectors))) == 1L) {
    for (name in names(Filter(is.character, vectors))) {
      complete <- keeps_levels | Reduce(`&`, lapply(vectors, Negate(is.na)))
      given[[name]] <- factor(given[[name]], levels(factor(given[[name]][complete])))
    }
  }
  lapply(given, function(value) if (is.language(value) || is.function(value)) deparse1(value) else value)
}

# An error or a caught warning has ended the call. Running it again tells which.
run_again <- function(original, given, frame) {
  symbols <- make.names(names(given), unique = TRUE) # Arguments in ... may have no name.
  again <- as.call(c(original, stats::setNames(lapply(symbols, as.name), names(given))))
  utils::capture.output(res <- tryCatch(quietly(eval(again, stats::setNames(given, symbols), frame)), error = identity))
  res
}

# A function that sets its own on.exit() ends without a record, and must then be named at least.
note_lost <- function() {
  if (!is.null(outer) && !is_running(outer)) {
    record("unsupported", outer$name)
    outer <<- NULL
  }
}

# Called as a function starts, in frame n. It gives the function to call with the value at the end.
enter <- function(known, n, caller) {
  if (is_running(outer)) return(invisible)
  note_lost()
  name <- known$name
  frame <- sys.frame(n)
  given <- arguments_in(frame, formals(sys.function(n)), known)
  texts <- if (!is.null(given[["y"]])) texts_in(frame, names(given))
  within <- owner_besides(name, n, caller)
  begun <<- begun + 1L
  # R seeds itself at its first draw. Do that now, to know the seed, and undo it if none is made.
  unseeded <- is.null(seed()) && (known$may_draw || !is.null(given[["simulate.p.value"]]))
  if (unseeded) set.seed(NULL)
  before <- seed()
  settings <- options("digits", "width", "scipen", "OutDec")
  outer <<- c(mark_of(n), name = name)
  # Some functions print while they run. Their text is copied on its way to the console.
  copy <- if (known$prints) textConnection(NULL, "w")
  if (!is.null(copy)) sink(copy, split = TRUE)
  function(res) {
    if (!is.null(copy)) {
      sink()
      copied <- textConnectionValue(copy)
      close(copy)
    }
    after <- seed()
    error <- character()
    if (identical(res, no_value)) {
      if (!is.null(before)) assign(".Random.seed", before, globalenv())
      res <- run_again(known$original, given, frame)
      if (inherits(res, "error")) error <- conditionMessage(res)
    }
    drew <- !identical(before, seed())
    if (!is.null(after)) assign(".Random.seed", after, globalenv())
    if (unseeded && identical(before, after)) rm(list = ".Random.seed", envir = globalenv())
    note_class(res)
    # epiR's sentences are its authors' own, so they never leave R.
    if (inherits(res, "epi.2by2")) res$massoc.interp$text <- "(epiR's wording)"
    # rstatix keeps a function among the arguments that it notes on its result.
    if (inherits(res, "rstatix_test")) attr(res, "args") <- NULL
    is_brief <- purpose == "compare" && inherits(res, "htest")
    if (is_brief) res <- unclass(res)[names(res) %in% c("statistic", "parameter", "p.value", "estimate", "conf.int")]
    printouts <<- printouts + 1L
    printed <- if (printouts <= most_printouts && !length(error) && !is_brief) {
      attempt(enc2utf8(if (is.null(copy)) utils::capture.output(print(res)) else copied))
    }
    body <- list(as_data(given, !is.null(copy)), if (!length(error)) res, error, if (drew) before, settings, known$release, texts)
    record("call", name, within, loop_pass(), printed, body = body, may_wait = printouts > 4L * most_printouts)
    outer <<- NULL
  }
}
