# Run by Rscript with the path of answer.R and a private folder. For each line on standard input,
# which holds a time limit, it answers the source in that folder and then says that it is ready.
local({
  paths <- commandArgs(trailingOnly = TRUE)
  answer <- eval(parse(paths[1], encoding = "UTF-8"), baseenv())
  # Outside a UTF-8 locale, R would print a label that is not ASCII as an escape.
  for (locale in c("C.UTF-8", "en_US.UTF-8")) {
    if (!l10n_info()[["UTF-8"]]) suppressWarnings(Sys.setlocale("LC_CTYPE", locale))
  }
  input <- file("stdin", "r")
  repeat {
    cat("\nrcompat: ready\n")
    flush(stdout())
    seconds <- readLines(input, 1L)
    if (!length(seconds)) break
    source <- readLines(file.path(paths[2], "source.R"), encoding = "UTF-8", warn = FALSE)
    env <- new.env(parent = as.environment("package:stats"))
    writeBin(answer(source, env, as.double(seconds), TRUE), file.path(paths[2], "reply"))
  }
})
