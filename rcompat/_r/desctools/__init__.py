"""The functions of DescTools."""
