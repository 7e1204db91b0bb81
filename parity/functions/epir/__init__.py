"""The suites of the R package epiR."""
