"""Parts of the functions of stats that are shared, or are too long for their files."""
