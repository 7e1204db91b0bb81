"""Random numbers, tables and samples, drawn as R draws them."""
