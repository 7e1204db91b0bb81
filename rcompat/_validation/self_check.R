# Compares one field of `res` with rcompat's values. `allowed` is the absolute error that a looser
# tolerance allows. `departure` is the reason, if there is one, for which
# rcompat gives a value where R gives none.
differing <- character()
check <- function(field, ours, allowed = 0, departure = NULL) {
  theirs <- res
  for (key in field) {
    if (anyNA(names(theirs))) names(theirs)[is.na(names(theirs))] <- which(is.na(names(theirs)))
    theirs <- if (is.list(theirs)) theirs[[key]]
  }
  theirs <- if (is.character(ours)) as.character(theirs) else as.double(theirs)
  name <- paste(field, collapse = "$")
  if (!is.null(departure) && (length(theirs) != length(ours) || anyNA(theirs[!is.na(ours)]))) {
    return(message("Not checked: ", name, ". ", departure))
  }
  same <- length(ours) == length(theirs) && all(is.na(ours) == is.na(theirs))
  if (same) {
    close <- ours == theirs
    if (is.double(ours)) {
      if (is.null(departure)) same <- all(is.nan(ours) == is.nan(theirs))
      size <- pmax(abs(ours), abs(theirs))
      near <- size < 1e-300 | abs(ours - theirs) <= pmax(1e-9 * size, allowed)
      close <- close | (is.finite(size) & near)
    }
    same <- same && all(close, na.rm = TRUE)
  }
  if (!same) {
    differing <<- c(differing, name)
    message(name, ": rcompat has ", toString(ours, 200), ", R has ", toString(theirs, 200))
    if (!is.null(departure)) message("This may be a known departure: ", departure)
  }
}
