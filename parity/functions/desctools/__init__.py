"""The suites of the R package DescTools."""
