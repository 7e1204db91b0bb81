"""Two tests on the same swabs: how often they agree, and McNemar's test."""

import numpy as np

from rcompat import as_vector, binom_test, colSums, mcnemar_test, read_delim, xtabs

d = read_delim("swabs.tsv")
tab = xtabs("~ rapid.test + lab.test", data=d)[::-1, ::-1]
print(tab)
print(f"Agreement: {100 * np.diag(tab).sum() / tab.sum():.1f}%")
print(np.diag(tab) / colSums(tab))
print(mcnemar_test(tab))
print(as_vector(binom_test(tab[0, 1], tab[0, 1] + tab[1, 0]).p_value))
