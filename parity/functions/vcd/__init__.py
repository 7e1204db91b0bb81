"""The suites of the R package vcd."""
