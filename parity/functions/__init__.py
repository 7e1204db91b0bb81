"""The suites, in a folder for each R package. The harness finds the SUITES of every module.

An .R file beside a module holds the right answers for the cases in which R has none.
"""
