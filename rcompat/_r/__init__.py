"""The functions as R has them, with a folder for each of R's packages."""
