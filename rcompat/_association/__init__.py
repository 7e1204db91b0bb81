"""`association_table`, which builds on several of R's packages and belongs to none."""
