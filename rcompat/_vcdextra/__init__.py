"""The functions of vcdExtra."""
