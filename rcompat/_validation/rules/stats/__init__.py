"""The rules for the functions of R's stats."""
