# Following the script from statement to statement, and telling whether it ran to its end.
statement <- NULL
begun_before <- 0L

begin_statement <- function(number, code = NULL) {
  note_masks()
  note_lost()
  line <<- number
  statement <<- code
  begun_before <<- begun
  printouts <<- 0L
  named_here <<- character()
  record("at")
}

# A function of the script's own may have the name of a test, and give other numbers.
masks <- character()
note_masks <- function() {
  tests <- changed[short(changed) %in% intersect(test_names, names(globalenv()))]
  for (name in setdiff(tests, masks)) {
    own <- globalenv()[[short(name)]]
    if (is.function(own) && is.null(attr(own, "rcompat"))) {
      masks <<- c(masks, name)
      record("masked", name)
    }
  }
}

head_of <- function(code) if (is.call(code)) short(deparse1(code[[1L]])) else ""

# If the statement is a loop over names or numbers, the one that it has come to.
loop_pass <- function() {
  if (!is.call(statement) || !identical(statement[[1L]], quote(`for`))) return("")
  name <- as.character(statement[[2L]])
  value <- globalenv()[[name]]
  if (is.atomic(value) && length(value) == 1L) enc2utf8(paste(name, "=", substr(value, 1L, 60L))) else ""
}

# Whether nothing is left to run once this statement has called quit().
ends_in_quit <- function(code) {
  last <- code
  while (head_of(last) == "{" || (head_of(last) == "if" && length(last) == 3L)) {
    if (length(last) == 1L) break
    last <- last[[length(last)]]
  }
  head_of(last) %in% c("q", "quit") && sum(all.names(code) %in% c("q", "quit")) == 1L
}

follow_script <- function() {
  # The statements of the script, up to any syntax error.
  parsed <- function(n, keep) attempt(parse(script, n, keep.source = keep))
  count <- -1L
  if (is.null(parsed(count, FALSE))) {
    count <- 0L
    while (length(parsed(count + 1L, FALSE)) > count) count <- count + 1L
  }
  statements <- parsed(count, FALSE)
  lines <- vapply(attr(parsed(count, TRUE), "srcref"), function(place) place[[1L]], 0L)
  done <- -1L
  advance <- function(...) {
    done <<- done + 1L
    if (done < length(statements)) begin_statement(lines[[done + 1L]], statements[[done + 1L]]) else finish()
    TRUE
  }
  addTaskCallback(advance)
  on_quit <<- function() {
    is_last <- done == length(statements) - 1L && ends_in_quit(statement)
    if (is_last) finish() else record("quit")
  }
  # With options(error = ...), R runs that code after an error, and goes on to the next statement.
  on_error <<- function(error) {
    handler <- getOption("error")
    if (is.null(handler) || !is.null(attr(handler, "rcompat"))) return()
    failed <- function() {
      options(error = handler)
      record("failed", geterrmessage())
      advance()
    }
    options(error = structure(as.expression(c(as.call(list(failed)), handler)), rcompat = TRUE))
  }
  advance()
}

finish <- function() {
  note_masks()
  note_lost()
  record("end")
}
on_quit <- function() if (is_main) record("quit")
on_error <- function(error) record(if (is_main) "error" else "failed", conditionMessage(error))
for (name in c("q", "quit")) {
  precede_in("base", name, bquote(.(function() if (identical(Sys.getpid(), main_process)) on_quit())()))
}

# The most tests that some code can begin, with the script's own functions that it calls.
most_tests <- function(code, seen = character()) {
  if (is.name(code)) {
    name <- as.character(code)
    own <- if (nzchar(name) && !name %in% seen) globalenv()[[name]]
    if (typeof(own) == "closure" && is_scripts(environment(own))) return(most_tests(body(own), c(seen, name)))
    return(if (name == "source") Inf else as.double(name %in% test_names))
  }
  if (!is.call(code)) return(0)
  counts <- vapply(as.list(code), most_tests, 0, seen)
  repeats <- grepl("^(for|while|repeat|replicate|Map|.*apply|map.*|walk.*)$", head_of(code))
  if (head_of(code) == "if") counts[[2L]] + max(counts[-(1:2)]) else if (repeats && sum(counts)) Inf else sum(counts)
}

# The script has caught an error. That matters if it may have kept a test from running.
caught <- function(code, before, caller, message) {
  if (most_tests(code) <= begun - before) return()
  is_one_pass <- !identical(caller, globalenv()) || head_of(statement) %in% c("for", "while", "repeat")
  record(if (is_one_pass) "caught" else "failed", message)
}

# Only the script sees these two, since the functions of a package find those of base R first.
watch_catching <- function() {
  place <- as.environment("Autoloads")
  if (!is.null(place$try) || !any(c("try", "tryCatch") %in% mentioned)) return()
  start <- function(code, caller) {
    before <- begun
    function(message) caught(code, before, caller, message)
  }
  place$try <- preceded(
    try,
    bquote(.rcompat_caught <- .(start)(substitute(expr), parent.frame())),
    quote(on.exit(if (inherits(returnValue(), "try-error")) .rcompat_caught(geterrmessage())))
  )
  place$tryCatch <- function(expr, ..., finally) {
    report <- start(substitute(expr), parent.frame())
    handlers <- list(...)
    if (!is.null(handler <- handlers[["error"]])) {
      handlers[["error"]] <- function(e) {
        report(conditionMessage(e))
        handler(e)
      }
    }
    do.call(tryCatch, c(quote(expr), handlers, if (!missing(finally)) list(finally = quote(finally))))
  }
}

record("start", as.character(getRversion()), as.character(attempt(utils::packageDescription("epiR", fields = "Version"))), Sys.getenv("RCOMPAT_CHILD"))
if (is_main && !nzchar(Sys.getenv("RCOMPAT_DOCUMENT"))) follow_script()
