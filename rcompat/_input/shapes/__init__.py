"""The shapes that functions ask for: two-way tables, strata, pairs and groups."""
