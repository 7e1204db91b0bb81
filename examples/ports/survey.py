"""A survey with gaps, a code for a refusal, and a region where nobody answered."""

import numpy as np
import pandas as pd
from scipy import stats

survey = pd.read_csv("survey.csv", na_values=[-99])
survey["region"] = pd.Categorical(survey["region"], ["north", "east", "south", "west"])

by_region = stats.chi2_contingency(pd.crosstab(survey["region"], survey["answer"]))
print(by_region.statistic, by_region.pvalue)
cover = stats.chi2_contingency(survey.groupby(["insured", "vaccinated"]).size().unstack())
print(cover.statistic, cover.pvalue)

answers = survey["answer"].value_counts().reindex(["agree", "neutral", "disagree"])
print(*stats.chisquare(answers, f_exp=np.array([0.5, 0.2, 0.3]) * answers.sum()))


def uptake(replies):
    result = stats.binomtest((replies == "yes").sum(), replies.count(), p=0.7)
    return pd.Series({"share": result.statistic, "p": result.pvalue})


regions = survey.groupby("region", observed=True)
print(*regions["vaccinated"].apply(uptake))
print(*stats.kruskal(*[part["income"].dropna() for _, part in regions]))
