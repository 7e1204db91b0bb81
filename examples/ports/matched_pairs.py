"""Two tests on the same swabs, matched cases and controls, and patients seen twice."""

import numpy as np
import pandas as pd
from scipy.stats import binomtest, shapiro, ttest_1samp, wilcoxon
from scipy.stats import ttest_rel as paired_t
from statsmodels.stats.contingency_tables import mcnemar


def show(title, result):
    print(title, result.statistic, result.pvalue)


swabs = pd.read_csv("../analyses/swabs.tsv", sep="\t")
show("swabs", mcnemar(pd.crosstab(swabs["lab test"], swabs["rapid test"]), exact=False))
pairs = np.array([31, 9, 24, 56]).reshape(2, 2, order="F")
show("pairs", mcnemar(pairs, exact=False, correction=False))
discordant = binomtest(pairs[0, 1], pairs[0, 1] + pairs[1, 0])
show("exact", discordant)
print(*discordant.proportion_ci())

visits = pd.read_csv("visits.csv")
show("normality", shapiro(visits["before"] - visits["after"]))
show("change", paired_t(visits["before"], visits["after"]))
show("target", ttest_1samp(visits["after"], popmean=140, alternative="greater"))
show("score", wilcoxon(visits["score_before"], visits["score_after"], alternative="greater"))
