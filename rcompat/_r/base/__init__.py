"""The functions of R's package base."""
