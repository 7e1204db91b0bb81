"""Every exception to plain agreement with R, filed by R package.

Start with kinds.py, which defines a tolerance and a departure. Each other module lists those of
some functions. The .R files beside it hold the routes by which R confirms a departure.
"""
