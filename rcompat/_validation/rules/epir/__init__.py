"""The rules for the functions of epiR."""
