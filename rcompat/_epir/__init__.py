"""The functions of epiR."""
