# A function that runs R source in an environment and describes the `res` that it leaves there.
# The description is flat, so that it crosses into Python as a handful of plain vectors.
function(source, env, seconds, prints) {
  paths <- character()
  values <- list()
  put <- function(path, value) {
    paths[[length(paths) + 1L]] <<- path
    values[[length(values) + 1L]] <<-
      if (is.character(value)) enc2utf8(as.vector(value)) else as.double(value)
  }
  # answer.py describes Python's values under the same paths.
  describe <- function(x, path) {
    if (is.list(x)) {
      keys <- if (is.null(names(x))) as.character(seq_along(x)) else names(x)
      put(paste0(path, "@names"), keys)
      if (is.data.frame(x) && is.character(attr(x, "row.names")))
        put(paste0(path, "@row.names"), attr(x, "row.names"))
      if (is.data.frame(x)) x <- lapply(x, unname)
      for (i in seq_along(x)) describe(x[[i]], paste0(path, "$", keys[i]))
      return()
    }
    put(path, if (is.factor(x)) as.character(x) else x)
    if (is.factor(x)) put(paste0(path, "@levels"), levels(x))
    if (!is.null(names(x))) put(paste0(path, "@names"), names(x))
    if (!is.null(attr(x, "conf.level"))) put(paste0(path, "@conf.level"), attr(x, "conf.level"))
    if (length(dim(x)) > 1L) {
      put(paste0(path, "@dim"), dim(x))
      for (i in seq_along(dimnames(x)))
        if (!is.null(dimnames(x)[[i]])) put(paste0(path, "@dimnames", i), dimnames(x)[[i]])
    }
    # A missing title prints as "NA", and a Table holds it as that text.
    if (!is.null(names(dimnames(x)))) put(paste0(path, "@dimtitles"), paste(names(dimnames(x))))
  }

  warned <- character()
  printed <- character()
  saved <- options(digits = 7L, width = 80L, scipen = 0L, OutDec = ".", max.print = 99999L)
  on.exit({
    options(saved)
    setTimeLimit()
  })
  error <- tryCatch(
    withCallingHandlers(
      {
        setTimeLimit(elapsed = seconds, transient = TRUE)
        utils::capture.output(invisible(eval(parse(text = source), env)))
        res <- get("res", env, inherits = FALSE)
        # epiR's sentences are its authors' own, so they never leave R.
        if (inherits(res, "epi.2by2")) res$massoc.interp$text <- "(epiR's wording)"
        if (prints) printed <- utils::capture.output(print(res))
        describe(res, "res")
        character()
      },
      warning = function(w) {
        warned <<- c(warned, conditionMessage(w))
        invokeRestart("muffleWarning")
      },
      message = function(m) invokeRestart("muffleMessage")
    ),
    error = conditionMessage
  )
  is_text <- vapply(values, is.character, NA)
  texts <- as.character(unlist(values[is_text]))
  list(
    paths = paths, is_text = is_text, lengths = lengths(values),
    numbers = as.double(unlist(values[!is_text])), texts = texts, text_missing = is.na(texts),
    printed = enc2utf8(printed), warned = warned, error = error
  )
}
