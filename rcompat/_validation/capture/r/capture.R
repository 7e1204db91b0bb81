# R reads this file as a profile, just before it runs the script that is being checked. So does
# every R that the script starts. The other .R files of this folder are its parts, and running.py
# reads the records that they write.
if (!nzchar(Sys.getenv("R_INSTALL_PKG"))) local({
  folder <- Sys.getenv("RCOMPAT_FOLDER")
  script <- Sys.getenv("RCOMPAT_SCRIPT")
  Sys.unsetenv("RCOMPAT_SCRIPT")
  is_main <- nzchar(script)
  main_process <- if (is_main) Sys.getpid()
  setting <- function(name) readLines(file.path(folder, name))
  open_file <- file
  # The line of the statement that is running. In a child process it is not known.
  line <- 0L

  # A record is two lengths and two serialised values. Each process has a file of its own, which
  # is not held open, because the script would see the connection.
  no_reference <- function(environment) ""
  record <- function(kind, ..., body = NULL, may_wait = FALSE) {
    head <- serialize(list(kind, unclass(Sys.time()), line, ...), NULL, FALSE, FALSE, 2L, no_reference)
    body <- serialize(body, NULL, FALSE, FALSE, 2L, no_reference)
    is_in_main <- identical(Sys.getpid(), main_process)
    # Opening the file takes longer than a test, so a long loop writes fifty records at a time.
    waiting <<- c(if (is_in_main) waiting, list(writeBin(c(length(head), length(body)), raw()), head, body))
    if (may_wait && is_in_main && length(waiting) < 150L) return()
    # Without the folder, the script has saved a watched function, and a later R is calling it.
    if (dir.exists(folder)) {
      connection <- open_file(paste0(folder, "/", if (is_in_main) "main" else Sys.getpid(), ".records"), "ab")
      writeBin(unlist(waiting), connection)
      close(connection)
    }
    waiting <<- list()
  }
  waiting <- list()
  reg.finalizer(environment(), function(env) record(if (is_main) "exit" else "end"), onexit = TRUE)

  quietly <- function(value) suppressMessages(suppressWarnings(value))
  attempt <- function(value) tryCatch(quietly(value), error = function(e) NULL)
  short <- function(name) sub(".*::", "", name)
  is_scripts <- function(env) identical(topenv(env, NULL), globalenv())

  # A mark stands for a call: the number of its frame, and that frame.
  mark_of <- function(n) list(n = n, frame = sys.frame(n))
  is_running <- function(mark) !is.null(mark) && mark$n < sys.nframe() && identical(sys.frame(mark$n), mark$frame)

  # The same function with some lines before its body. R does not compile a function that mentions
  # browser(), and compiling a long one again would take seconds.
  preceded <- function(original, ...) {
    changed <- original
    body(changed) <- as.call(c(as.name("{"), quote(if (FALSE) browser()), list(...), body(original)))
    changed
  }

  # Put a function in its namespace, on the search path and among the registered methods.
  replace_in <- function(package, name, changed) {
    space <- asNamespace(package)
    attached <- lapply(intersect(paste0("package:", package), search()), as.environment)
    for (place in c(space, attached, space[[".__S3MethodsTable__."]])) {
      if (!exists(name, place, inherits = FALSE)) next
      is_locked <- bindingIsLocked(name, place)
      unlockBinding(name, place)
      assign(name, changed, place)
      if (is_locked) lockBinding(name, place)
    }
  }
  precede_in <- function(package, name, ...) replace_in(package, name, preceded(asNamespace(package)[[name]], ...))

  for (part in c("calls.R", "unchecked.R", "summaries.R", "watching.R", "statements.R", "outside.R", "document.R")) {
    eval(parse(file.path(Sys.getenv("RCOMPAT_CODE"), part), keep.source = FALSE))
  }
  watch_loaded()
  globalCallingHandlers(error = function(error) on_error(error))

  # Last comes the profile that R would have read in place of this one.
  profiles <- Sys.getenv("RCOMPAT_PROFILE")
  if (!nzchar(profiles) && Sys.getenv("RCOMPAT_HOOK") == "R_PROFILE") {
    profiles <- file.path(R.home("etc"), c(file.path(.Platform$r_arch, "Rprofile.site"), "Rprofile.site"))
  } else if (!nzchar(profiles)) {
    profiles <- c(".Rprofile", "~/.Rprofile")
  }
  profiles <- Filter(file.exists, profiles)
  if (length(profiles)) source(profiles[[1L]], print.eval = TRUE)
  invisible()
}, new.env(parent = baseenv()))
