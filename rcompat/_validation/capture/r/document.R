# Running an R Markdown or Quarto document. knitr decides what runs, and nothing is rendered.

# What the YAML of a document or a project says about running its code, as knitr's options.
options_in <- function(yaml) {
  format <- if (is.list(yaml$format) && is.list(yaml$format[[1L]])) yaml$format[[1L]]
  options <- c(yaml$knitr$opts_chunk, format$knitr$opts_chunk, yaml$execute, format$execute)
  if (isFALSE(options$enabled)) options$eval <- FALSE
  options[!duplicated(names(options), fromLast = TRUE) & !names(options) %in% c("enabled", "freeze", "output")]
}

front_matter <- function(text) {
  fences <- grep("^(---|[.]{3})\\s*$", text)
  has_one <- length(fences) > 1L && !any(nzchar(trimws(text[seq_len(fences[[1L]] - 1L)])))
  if (has_one) yaml::yaml.load(text[fences[[1L]]:(fences[[2L]] - 1L)], eval.expr = TRUE)
}

# The settings of a Quarto project come first, then those of each folder, then the document's own.
apply_quarto <- function(text) {
  files <- setting("quarto")
  for (yaml in c(lapply(files, yaml::read_yaml), list(front_matter(text)))) {
    knitr::opts_chunk$set(options_in(yaml))
    if (identical(yaml$project[["execute-dir"]], "project")) knitr::opts_knit$set(root.dir = dirname(files[[1L]]))
    if (!is.null(yaml$knitr$opts_knit)) knitr::opts_knit$set(yaml$knitr$opts_knit)
  }
}

# knitr does not say on which line it is, so each piece of code is looked for from its chunk on.
follow_knitr <- function(text) {
  bare <- trimws(sub("^[\t >]*", "", text))
  headers <- grep(knitr::knit_patterns$get("chunk.begin"), text)
  chunk <- cursor <- 0L
  chunk_end <- function() c(which(startsWith(bare, "```") & seq_along(bare) > chunk), length(bare))[[1L]]
  in_child <- function() isTRUE(knitr::opts_knit$get("child"))
  knitr::opts_chunk$set(rcompat = TRUE)
  knitr::opts_hooks$set(rcompat = function(options) {
    if (!in_child()) {
      later <- headers[headers > chunk]
      chunk <<- cursor <<- c(later[grepl(paste(options$params.src, collapse = ""), text[later], fixed = TRUE)], later, chunk)[[1L]]
      begin_statement(chunk)
    } else if (!any(grepl("child", text[chunk:chunk_end()], fixed = TRUE))) {
      # An older knitr runs no hook for the chunk that names a child.
      later <- headers[headers > chunk]
      chunk <<- cursor <<- c(later[grepl("child", text[later], fixed = TRUE)], chunk)[[1L]]
      begin_statement(chunk)
    }
    if (options$engine %in% c("python", "julia", "sas", "stata") && !isFALSE(options$eval)) note_process(options$engine, globalenv())
    options$cache <- 0L # A chunk that is taken from the cache would not be seen.
    options
  })
  at_statement <- function(source) {
    code <- grep("^(#|$)", trimws(strsplit(source, "\n", fixed = TRUE)[[1L]]), value = TRUE, invert = TRUE)
    if (!length(code) || in_child()) return()
    places <- which(bare == code[[1L]])
    here <- places[places > cursor & places < chunk_end()]
    if (length(here)) cursor <<- here[[1L]]
    # Code that is not in its chunk comes from another chunk, or from a file.
    begin_statement(c(here, places, chunk)[[1L]], attempt(parse(text = source)[[1L]]))
  }
  evaluate <- knitr::knit_hooks$get("evaluate")
  inline <- knitr::knit_hooks$get("evaluate.inline")
  knitr::knit_hooks$set(
    evaluate = function(..., output_handler) {
      shown <- output_handler$source
      output_handler$source <- function(source, ...) {
        at_statement(if (is.list(source)) source$src else source)
        if (length(formals(shown)) > 1L) shown(source, ...) else shown(source)
      }
      output_handler$error <- function(error) {
        caught(statement, begun_before, baseenv(), conditionMessage(error))
        error
      }
      results <- evaluate(..., output_handler = output_handler)
      if (any(vapply(results, inherits, NA, "error"))) record("note", "The chunk had an error, which its option error = TRUE allows.")
      results
    },
    evaluate.inline = function(code, envir) {
      first <- strsplit(code, "\n", fixed = TRUE)[[1L]][[1L]]
      places <- which(grepl(paste0("`r ", first), text, fixed = TRUE))
      if (!in_child()) begin_statement(cursor <<- c(places[places >= cursor], cursor)[[1L]])
      inline(code, envir)
    }
  )
}

knit_document <- function(path) {
  text <- readLines(file.path(folder, "text"), encoding = "UTF-8", warn = FALSE)
  knitr::pat_md()
  knitr::render_markdown()
  knitr::opts_knit$set(rmarkdown.pandoc.to = "html", rmarkdown.version = 2L)
  knitr::opts_chunk$set(error = FALSE, dev = "pdf", fig.path = file.path(tempdir(), "figure-"))
  if (grepl("[.]qmd$", path, ignore.case = TRUE)) {
    text <- gsub("(?<!`)`[{]r[}] ", "`r ", text, perl = TRUE)
    apply_quarto(text)
  }
  if (length(declared <- knitr::knit_params(text))) assign("params", lapply(declared, function(entry) entry$value), globalenv())
  if (!nzchar(system.file(package = "reticulate"))) knitr::knit_engines$set(python = function(options) "")
  follow_knitr(text)
  output <- tempfile(fileext = ".md")
  # What the document prints goes to the log, even if it fails halfway.
  on.exit(if (file.exists(output)) writeLines(readLines(output, warn = FALSE)))
  setwd(dirname(path))
  is_recoded <- !identical(text[nzchar(text)], Filter(nzchar, readLines(path, encoding = "UTF-8", warn = FALSE)))
  knitr::knit(basename(path), output, text = if (is_recoded) text, quiet = TRUE, envir = globalenv())
}

# Without knitr, documents.py has put the code on the lines where it stands, or has said why not.
run_plainly <- function(path) {
  if (length(obstacle <- setting("obstacle"))) {
    record("refused", obstacle)
    quit(status = 1L)
  }
  setwd(dirname(path))
  statements <- parse(script, keep.source = FALSE)
  places <- attr(parse(script, keep.source = TRUE), "srcref")
  for (i in seq_along(statements)) {
    begin_statement(places[[i]][[1L]], statements[[i]])
    result <- withVisible(eval(statements[[i]], globalenv()))
    if (result$visible) print(result$value)
  }
}

# The script that R is given calls this, once the user's profile has chosen the libraries.
if (is_main && nzchar(document <- Sys.getenv("RCOMPAT_DOCUMENT"))) {
  options(rcompat.document = function() {
    options(rcompat.document = NULL)
    if (requireNamespace("knitr", quietly = TRUE)) knit_document(document) else run_plainly(document)
    finish()
    invisible()
  })
}
