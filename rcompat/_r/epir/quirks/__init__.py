"""Where epiR's numbers are not the right ones, and the steps that lead to them."""
