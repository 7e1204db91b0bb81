"""R's rules for turning numbers and labels into text. Knows no table or result."""
