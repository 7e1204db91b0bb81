"""The functions of gmodels."""
