"""The functions of rstatix."""
