"""Counts and observations on their way into a function. `pipeline` is the one pass they make."""
