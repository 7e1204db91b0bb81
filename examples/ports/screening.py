"""Four markers screened at once, a genetic ratio, and two tables typed in from a paper."""

import numpy as np
import pandas as pd
import scipy as sp

cohort = pd.read_csv("cohort.csv")
markers = cohort[["age", "sbp", "crp", "years"]].to_numpy()
had_event = cohort["event"].to_numpy() == 1
p = sp.stats.ttest_ind(markers[had_event], markers[~had_event], axis=0, equal_var=False).pvalue
print(*p)
print(*sp.stats.false_discovery_control(p, method="by"))

peas = pd.read_csv("../analyses/peas.csv")
print(*sp.stats.chisquare(peas.seen, peas.ratio / peas.ratio.sum() * peas.seen.sum()))
grades = np.reshape([42, 30, 25, 33, 11, 24], (2, 3), order="F")
print(*sp.stats.chi2_contingency(grades)[:2])
_, p_greater = sp.stats.fisher_exact(np.array([[9, 4], [3, 12]]), alternative="greater")
print(p_greater)
