"""Floats and arrays in, floats out: no labels, no pandas, no text."""
