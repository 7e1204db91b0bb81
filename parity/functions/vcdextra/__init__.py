"""The suites of the R package vcdExtra."""
