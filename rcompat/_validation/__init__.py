"""All that compares rcompat with R. Nothing else in the package imports it."""
