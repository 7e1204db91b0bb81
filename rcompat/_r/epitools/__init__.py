"""The functions of epitools."""
