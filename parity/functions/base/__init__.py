"""The suites of the R package base."""
