# Loads a package without attaching it, and gives its version.
function(package) {
  # With no time zone set, one of epiR's imports asks the system for it, noisily.
  if (is.na(Sys.getenv("TZ", NA))) {
    Sys.setenv(TZ = "UTC")
    on.exit(Sys.unsetenv("TZ"))
  }
  suppressMessages(loadNamespace(package))
  utils::packageDescription(package)$Version
}
