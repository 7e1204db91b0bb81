"""Many 2×2 tables at once."""
