"""The class `Table`: numbers with labels, indexed and printed as in R."""
