# R reads this file as the user's profile, just before it runs the script that is being checked.
# It makes each listed function record its arguments and its value. running.py reads the records.
local({
  folder <- Sys.getenv("RCOMPAT_FOLDER")
  script <- Sys.getenv("RCOMPAT_SCRIPT")
  profile <- Sys.getenv("RCOMPAT_PROFILE")
  Sys.unsetenv(c("RCOMPAT_FOLDER", "RCOMPAT_SCRIPT", "RCOMPAT_PROFILE", "R_PROFILE_USER"))
  if (nzchar(profile)) Sys.setenv(R_PROFILE_USER = profile)
  wanted <- readLines(file.path(folder, "functions"))
  printers <- readLines(file.path(folder, "printers"))
  records <- file.path(folder, "records")
  # Printing takes longer than most tests, so a loop has only its first printouts compared.
  most_printouts <- 50L

  # A record is two lengths and two serialised values. The file is not held open, because the
  # script would see the connection.
  record <- function(head, body = NULL) {
    parts <- lapply(list(head, body), serialize, NULL, xdr = FALSE, version = 2L, refhook = function(e) "")
    connection <- file(records, "ab")
    writeBin(c(writeBin(lengths(parts), raw()), parts[[1L]], parts[[2L]]), connection)
    close(connection)
  }

  # The statements of the script, up to any syntax error, and the number that have run.
  parsed <- function(n, keep) tryCatch(suppressWarnings(parse(script, n, keep.source = keep)), error = function(e) NULL)
  count <- -1L
  if (is.null(parsed(count, FALSE))) {
    count <- 0L
    while (length(parsed(count + 1L, FALSE)) > count) count <- count + 1L
  }
  statements <- parsed(count, FALSE)
  lines <- vapply(attr(parsed(count, TRUE), "srcref"), function(place) place[[1L]], 0L)
  done <- 0L
  printouts <- 0L
  addTaskCallback(function(expression, ...) {
    # A statement that fails is not reported here, so look for the one that has just run.
    ahead <- seq_along(statements) > done
    done <<- done + Position(function(s) identical(s, expression), statements[ahead], nomatch = 1L)
    printouts <<- 0L
    record(list("done", done))
    TRUE
  })
  epiR <- suppressWarnings(utils::packageDescription("epiR", fields = "Version"))
  record(list("start", lines, as.character(getRversion()), as.character(epiR)))

  seed <- function() get0(".Random.seed", globalenv(), inherits = FALSE)
  quietly <- function(value) suppressMessages(suppressWarnings(value))
  no_value <- new.env()

  # The arguments that the call was given, evaluated. A formula is kept as its text.
  arguments_in <- function(frame, names) {
    given <- list()
    for (name in names) {
      if (name == "...") {
        given <- c(given, tryCatch(eval(quote(list(...)), frame), error = function(e) list("..." = "")))
      } else if (!eval(call("missing", as.name(name)), frame)) {
        given[name] <- list(frame[[name]])
      }
    }
    given
  }

  # How the script wrote x and y, which some functions use as labels. do.call() passes no text.
  texts_in <- function(frame, names) {
    written <- sapply(intersect(c("x", "y"), names), function(name) eval(call("substitute", as.name(name)), frame), simplify = FALSE)
    vapply(Filter(is.language, written), deparse1, "")
  }

  # Text with one value a subject becomes a factor, in the order of R's locale.
  # A test leaves out the levels of incomplete rows; a function that prints a table keeps them.
  as_data <- function(given, keeps_levels) {
    vectors <- given[names(given) %in% c("x", "y", "z")]
    if (length(vectors) + keeps_levels > 1L && length(unique(lengths(vectors))) == 1L) {
      for (name in names(Filter(is.character, vectors))) {
        complete <- keeps_levels | Reduce(`&`, lapply(vectors, Negate(is.na)))
        given[[name]] <- factor(given[[name]], levels(factor(given[[name]][complete])))
      }
    }
    lapply(given, function(value) if (is.language(value) || is.function(value)) deparse1(value) else value)
  }

  # The frame of the recorded call that is running, if there is one.
  outer <- NULL
  is_running <- function(frame) !is.null(frame) && any(vapply(sys.frames(), identical, NA, frame))

  # Called as a function starts. It gives the function to call with the value at the end.
  enter <- function(name, original, frame) {
    if (is_running(outer)) return(invisible)
    given <- arguments_in(frame, names(formals(original)))
    texts <- if ("y" %in% names(given)) texts_in(frame, names(given))
    # R seeds itself at its first draw. Do that now, to know the seed, and undo it if none is made.
    unseeded <- is.null(seed())
    if (unseeded) set.seed(NULL)
    before <- seed()
    settings <- options("digits", "width", "scipen", "OutDec")
    outer <<- frame
    # Some functions print while they run. Their text is copied on its way to the console.
    copy <- if (name %in% printers) textConnection(NULL, "w")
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
        # An error or a caught warning ended the call. Running it again tells which.
        assign(".Random.seed", before, globalenv())
        symbols <- make.names(names(given), unique = TRUE) # Arguments in ... may have no name.
        again <- as.call(c(original, stats::setNames(lapply(symbols, as.name), names(given))))
        values <- stats::setNames(given, symbols)
        utils::capture.output(res <- tryCatch(quietly(eval(again, values, frame)), error = identity))
        if (inherits(res, "error")) error <- conditionMessage(res)
      }
      drew <- !identical(before, seed())
      assign(".Random.seed", after, globalenv())
      if (unseeded && identical(before, after)) rm(".Random.seed", envir = globalenv())
      # epiR's sentences are its authors' own, so they never leave R.
      if (inherits(res, "epi.2by2")) res$massoc.interp$text <- "(epiR's wording)"
      # rstatix keeps a function among the arguments that it notes on its result.
      if (inherits(res, "rstatix_test")) attr(res, "args") <- NULL
      printouts <<- printouts + 1L
      printed <- if (printouts <= most_printouts && !length(error)) {
        tryCatch(enc2utf8(if (is.null(copy)) quietly(utils::capture.output(print(res))) else copied), error = function(e) NULL)
      }
      release <- getNamespaceVersion(environment(original))
      body <- list(as_data(given, !is.null(copy)), if (!length(error)) res, error, if (drew) before, settings, release, texts)
      record(list("call", done, name, printed), body)
      outer <<- NULL
    }
  }

  # A test that rcompat lacks is only named. Its method for a formula calls it a second time.
  lacked <- NULL
  note <- function(name, frame) {
    if (is_running(outer) || is_running(lacked)) return()
    lacked <<- frame
    record(list("unsupported", done, name))
  }

  # The same function with `first` before its body. R does not compile a function that mentions
  # browser(), and compiling a long one again would take seconds.
  preceded <- function(original, first) {
    changed <- original
    body(changed) <- as.call(c(as.name("{"), quote(if (FALSE) browser()), first, body(original)))
    changed
  }

  watched <- function(name, original) {
    if (!name %in% wanted) {
      return(preceded(original, list(bquote(.(note)(.(name), base::environment())))))
    }
    start <- function(frame) enter(name, original, frame)
    preceded(original, list(
      bquote(.rcompat_leave <- .(start)(base::environment())),
      bquote(base::on.exit(.rcompat_leave(base::returnValue(.(no_value))), add = TRUE))
    ))
  }

  watch <- function(package, ...) {
    space <- asNamespace(package)
    prefix <- paste0(package, "::")
    names <- substring(wanted[startsWith(wanted, prefix)], nchar(prefix) + 1L)
    if (package == "stats") names <- union(names, grep("[.]test$", getNamespaceExports(space), value = TRUE))
    places <- c(space, lapply(intersect(paste0("package:", package), search()), as.environment))
    for (name in Filter(function(name) exists(name, space, inherits = FALSE), names)) {
      changed <- watched(paste0(prefix, name), space[[name]])
      for (place in places) {
        unlockBinding(name, place)
        assign(name, changed, place)
        lockBinding(name, place)
      }
    }
  }
  loadNamespace("stats")
  for (package in unique(sub("::.*", "", wanted))) {
    if (isNamespaceLoaded(package)) watch(package)
    setHook(packageEvent(package, "onLoad"), watch)
  }

  # Last comes the profile that R would have read.
  profiles <- Filter(file.exists, if (nzchar(profile)) profile else c(".Rprofile", "~/.Rprofile"))
  if (length(profiles)) source(profiles[[1L]], print.eval = TRUE)
  invisible()
}, new.env(parent = baseenv()))
