# A function that runs R source in an environment, and gives the `res` that the source leaves
# there, its printout, and any warnings or error. r_values.py reads the serialised reply.
function(source, env, seconds, prints) {
  res <- NULL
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
        env$.printed <- NULL
        utils::capture.output(invisible(eval(parse(text = source), env)))
        res <- get("res", env, inherits = FALSE)
        # epiR's sentences are its authors' own, so they never leave R.
        if (inherits(res, "epi.2by2")) res$massoc.interp$text <- "(epiR's wording)"
        # rstatix keeps a function among the arguments that it notes on its result.
        if (inherits(res, "rstatix_test")) attr(res, "args") <- NULL
        # For a function that prints while it runs, the source keeps that text in `.printed`.
        if (prints) printed <- env$.printed
        if (is.null(printed)) printed <- utils::capture.output(print(res))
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
  reply <- list(if (!length(error)) res, enc2utf8(printed), warned, error)
  serialize(reply, NULL, xdr = FALSE, version = 2L, refhook = function(environment) "")
}
