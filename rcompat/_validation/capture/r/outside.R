# What the script does outside R: the files that it reads, and the processes that it starts.

# A file counts as the script's if it lies outside R's own folders and its temporary one.
seen_files <- character()
note_file <- function(paths, mode = "") {
  if (!is.character(paths) || !is.character(mode) || grepl("^[wa]", mode[[1L]])) return()
  for (path in paths[!is.na(paths) & nchar(paths, "bytes") < 1000L]) {
    if (!isTRUE(attempt(file.exists(path) && !dir.exists(path)))) next
    path <- normalizePath(path, "/")
    others <- normalizePath(c(.libPaths(), R.home(), R.home("etc"), R.home("share"), folder, Sys.getenv("RCOMPAT_CODE")), "/", FALSE)
    if (path %in% seen_files || any(startsWith(path, paste0(c(others, "/etc", "/proc", "/sys", "/dev"), "/")))) next
    seen_files <<- c(seen_files, path)
    record("file", enc2utf8(path), unclass(file.mtime(path)), startsWith(mode[[1L]], "r"))
    if (grepl("[.](r|rmd|qmd)$", path, ignore.case = TRUE)) learn_names(attempt(readLines(path)))
  }
}
for (name in c("file", "gzfile", "bzfile", "xzfile")) precede_in("base", name, bquote(.(note_file)(description, open)))
precede_in("base", "unz", bquote(.(note_file)(sub(":[^:]*$", "", description), "r")))

# A child R reads this profile too, and reports the token that its parent has left for it.
children <- 0L
note_process <- function(command, caller, notes_r = TRUE) {
  command <- paste(command, collapse = " ")
  runs <- function(programs) grepl(sprintf("(^|[/\\\\ \"'])(%s)([.]exe)?[\"']?( |$)", programs), command, ignore.case = .Platform$OS.type == "windows")
  is_r <- runs("R|Rscript|Rterm") && !grepl(" CMD | --version| RHOME", command)
  if (is_r && !notes_r) return()
  is_own <- is_scripts(caller)
  if (!is_r && !(is_own && runs("python[0-9.]*|julia|sas|stata[a-z-]*|quarto|jupyter"))) return()
  children <<- children + 1L
  Sys.setenv(RCOMPAT_CHILD = paste(Sys.getpid(), children))
  record("process", Sys.getenv("RCOMPAT_CHILD"), is_r, is_own)
}
precede_in("base", "system", bquote(.(note_process)(command, parent.frame())))
precede_in("base", "system2", bquote(.(note_process)(c(command, args), parent.frame())))
precede_in("base", "pipe", bquote(.(note_process)(description, parent.frame())))
# Only Windows has shell(). It goes through system(), which notes a child R but cannot tell that
# the script itself has started another language.
if (exists("shell", baseenv(), inherits = FALSE)) {
  precede_in("base", "shell", bquote(if (!missing(cmd)) .(note_process)(cmd, parent.frame(), notes_r = FALSE)))
}

# These packages start processes, or another language, by means of their own.
starters <- c("callr", "processx", "sys", "reticulate")
note_starter <- function(package, n) {
  # A call that one of them makes for another is part of that one.
  if (environmentName(topenv(caller_of(n), NULL)) %in% starters) return()
  command <- switch(package, callr = "Rscript", reticulate = "python", basename(as.character(first_argument(n))[1L]))
  note_process(command, if (package == "reticulate") globalenv() else caller_of(n))
}

# The lines to put before a function of another package, which may read files by its own means.
lines_for_outside <- function(package, arguments) {
  if (package %in% starters) return(list(bquote(.(note_starter)(.(package), base::sys.nframe()))))
  if (!grepl("file|path|^input$", arguments[1L], ignore.case = TRUE)) return(list())
  list(bquote(if (!missing(.(as.name(arguments[[1L]])))) .(note_file)(.(as.name(arguments[[1L]])))))
}

# RStudio's viewer is not there, and showing data changes no result.
replace_in("utils", "View", function(x, title) {
  force(x)
  record("note", "View() was skipped, since there is no window to show the data in.")
  invisible()
})

if (!is_main) {
  own_script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
  learn_names(c(gsub("~+~", " ", commandArgs(), fixed = TRUE), attempt(readLines(own_script))))
}
