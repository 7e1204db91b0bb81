"""The suites of the R package rstatix."""
