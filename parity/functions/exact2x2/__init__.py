"""The suites of the R package exact2x2."""
