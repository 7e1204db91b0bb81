"""The functions of R's package stats, one to a file."""
