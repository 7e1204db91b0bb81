"""Exact inference on 2×2 tables, given their margins."""
