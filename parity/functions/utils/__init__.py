"""Suites for the functions of utils."""
