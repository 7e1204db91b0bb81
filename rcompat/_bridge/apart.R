# Run by Rscript with three files: answer.R, the source to run, and a place for the reply.
local({
  files <- commandArgs(trailingOnly = TRUE)
  answer <- eval(parse(files[1], encoding = "UTF-8"), baseenv())
  source <- readLines(files[2], encoding = "UTF-8", warn = FALSE)
  saveRDS(answer(source, new.env(parent = as.environment("package:stats")), Inf, TRUE), files[3])
})
