"""Confidence limits of one proportion, and of the difference between two."""
