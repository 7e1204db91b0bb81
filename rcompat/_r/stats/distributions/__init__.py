"""The d, p and q functions, with a file for each distribution."""
