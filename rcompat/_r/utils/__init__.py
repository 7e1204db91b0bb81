"""The functions of utils: reading a file by R's rules."""
