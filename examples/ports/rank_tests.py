"""Skewed outcomes by rank tests: three groups, each pair of them, and two small samples."""

from itertools import combinations

import pandas as pd
import statsmodels.stats.multitest as multitest
from scipy import stats as ss

cohort = pd.read_csv("cohort.csv")
groups = {name: part.to_numpy() for name, part in cohort.groupby("smoking")["crp"]}
print(*ss.kruskal(*groups.values()))

p = []
for first, second in combinations(groups, 2):
    p.append(ss.mannwhitneyu(groups[first], groups[second], method="asymptotic").pvalue)
print(*p)
print(*multitest.multipletests(p, method="bonferroni")[1])

active = cohort.query("arm == 'active'")["visits"]
placebo = cohort.query("arm == 'placebo'")["visits"]
print(*ss.mannwhitneyu(active, placebo, use_continuity=False, alternative="less"))

visits = pd.read_csv("visits.csv")
east = visits["clinic"] == "east"
print(*ss.mannwhitneyu(visits.score_after[east], visits.score_after[~east], method="exact"))
print(ss.wilcoxon(visits.before, visits.after, method="approx", correction=True).pvalue)
