"""Commands of Stata that R lacks."""
