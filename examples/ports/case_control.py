"""A case-control study of a solvent: crude, within each age group, and adjusted for age."""

import pandas as pd
import scipy.stats
from statsmodels.stats import contingency_tables as ct

study = pd.read_csv("../analyses/solvent.csv")


def two_by_two(rows):
    wide = rows.pivot_table(index="exposed", columns="status", values="n", aggfunc="sum")
    return wide.loc[["yes", "no"], ["case", "control"]].to_numpy()


crude = two_by_two(study)
print("Fisher", scipy.stats.fisher_exact(crude).pvalue)
odds = scipy.stats.contingency.odds_ratio(crude, kind="conditional")
print("crude", odds.statistic, *odds.confidence_interval())

strata = []
for _, rows in study.groupby("age"):
    strata.append(two_by_two(rows))
    stratum = ct.Table2x2(strata[-1])
    print(stratum.oddsratio, *stratum.oddsratio_confint(alpha=0.05))

pooled = ct.StratifiedTable(strata)
test = pooled.test_null_odds(correction=True)
print("adjusted", test.statistic, test.pvalue)
print(pooled.oddsratio_pooled, *pooled.oddsratio_pooled_confint())
