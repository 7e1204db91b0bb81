"""The functions with which an R script makes and reshapes its tables."""
