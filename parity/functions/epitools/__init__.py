"""The suites of the R package epitools."""
