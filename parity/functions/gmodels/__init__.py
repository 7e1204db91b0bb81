"""The suites of the R package gmodels."""
