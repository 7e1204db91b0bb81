"""The result of `epi_2by2`: its fields, printout, sentences and pictures."""
