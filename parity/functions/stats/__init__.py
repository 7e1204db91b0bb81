"""The suites of the R package stats."""
