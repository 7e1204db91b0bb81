"""What each function of R, rcompat, SciPy and statsmodels stands for in a comparison of a port."""
