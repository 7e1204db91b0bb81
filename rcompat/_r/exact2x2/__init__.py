"""The functions of exact2x2."""
