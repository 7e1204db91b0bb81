# Making functions report to the other parts, in each package as it is loaded.
repeated <- setting("functions")
# The names in the script and in the files of code that it reads. No other function can be its call.
mentioned <- setting("names")
changed <- character()

of_stats <- getNamespaceExports("stats")
# A distribution is a family of functions with a density, and its p and q functions serve inference.
families <- c(substring(grep("^d", of_stats, value = TRUE), 2L), "tukey")
routines <- c(
  intersect(c(paste0("p", families), paste0("q", families)), of_stats),
  "lm.fit", "lm.wfit", "glm.fit", "loglin", "nls", "optim", "nlm", "nlminb", "cor"
)
other_tests <- setdiff(grep("[.]test$", of_stats, value = TRUE), sub("[.]default$", "", names(followed)))
test_names <- unique(c(short(repeated), other_tests, sub("[.]default$", "", names(followed))))

with_exit <- function(original, start) {
  preceded(
    original,
    bquote(.rcompat_leave <- .(start)(base::sys.nframe(), base::parent.frame())),
    bquote(base::on.exit(.rcompat_leave(base::returnValue(.(no_value))), add = TRUE))
  )
}

watched <- function(package, name, original) {
  full <- paste0(package, "::", name)
  if (full %in% repeated) {
    known <- known_about(full, original, getNamespaceVersion(package))
    return(with_exit(original, function(n, caller) enter(known, n, caller)))
  }
  if (package != "stats") return(named_function(package, full, original))
  if (name %in% names(followed)) return(with_exit(original, function(n, caller) follow(name, n, caller)))
  if (!name %in% c(routines, other_tests)) return(original)
  preceded(original, bquote(.(reached)(.(full), base::sys.nframe(), base::parent.frame(), .(name %in% other_tests))))
}

# A function of another package may compute a statistic, read a file or start a process.
named_function <- function(package, full, original) {
  arguments <- names(formals(original))
  lines <- lines_for_outside(package, arguments)
  if (length(arguments) && !"FUN" %in% arguments) {
    lines <- c(lines, bquote(base::on.exit(.(returned)(.(full), base::sys.nframe(), base::returnValue()), add = TRUE)))
  }
  if (length(lines)) do.call(preceded, c(original, lines), quote = TRUE) else original
}

watch <- function(package) {
  if (package %in% c(carriers, "graphics", "grDevices", "grid", "tools", "rlang")) return()
  space <- asNamespace(package)
  exports <- getNamespaceExports(space)
  names <- c(short(repeated[startsWith(repeated, paste0(package, "::"))]), if (package %in% starters) exports else intersect(exports, mentioned))
  if (package == "stats") names <- c(names, routines, other_tests, names(followed), sub("[.]default$", "", names(followed)))
  for (name in unique(names[!paste0(package, "::", names) %in% changed])) {
    original <- space[[name]]
    is_plain <- typeof(original) == "closure" && !is.object(original) && is.null(attr(original, "rcompat"))
    # What map() and its like return was worked out by the function that they were handed.
    if (!is_plain || make.names(name) != name || any(c(".f", ".fn") %in% names(formals(original)))) next
    changed <<- c(changed, paste0(package, "::", name))
    replace_in(package, name, structure(watched(package, name, original), rcompat = paste0(package, "::", sub("[.]default$", "", name))))
  }
}
watch_loaded <- function() {
  for (package in loadedNamespaces()) watch(package)
  watch_catching()
}

# A package that has been unloaded comes back with its own functions.
watch_new <- function(package, ...) {
  changed <<- changed[!startsWith(changed, paste0(package, "::"))]
  watch(package)
}

learn_names <- function(text) {
  text <- iconv(text, "latin1", "UTF-8")
  mentioned <<- union(mentioned, unlist(regmatches(text, gregexpr("[A-Za-z.][A-Za-z0-9._]*", text))))
  watch_loaded()
}

# R asks for the name of a package's hook just before it runs it, so that is the time to set it.
hooked <- character()
name_of_hook <- packageEvent
precede_in("base", "packageEvent", bquote(.(function(package) {
  if (package %in% hooked) return()
  hooked <<- c(hooked, package)
  setHook(name_of_hook(package, "onLoad"), watch_new)
})(pkgname)))
