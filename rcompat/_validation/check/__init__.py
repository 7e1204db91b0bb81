"""Repeating the calls of an R script in rcompat."""
