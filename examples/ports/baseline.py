"""The baseline table of a trial with two arms."""

import pandas as pd
import scipy.stats as st

trial = pd.read_csv("cohort.csv", keep_default_na=False, na_values=["NA"])
active = trial[trial.arm == "active"]
placebo = trial[trial.arm == "placebo"]


def continuous(name):
    result = st.ttest_ind(active[name], placebo[name], equal_var=False, nan_policy="omit")
    return result.statistic, result.pvalue


def categorical(name):
    result = st.chi2_contingency(pd.crosstab(trial[name], trial.arm), correction=False)
    return result.statistic, result.pvalue


for name in ["age", "bmi", "sbp"]:
    print(name, *continuous(name))
for name in ["sex", "smoking", "pain"]:
    print(name, *categorical(name))
print("crp", *st.mannwhitneyu(active.crp, placebo.crp))
follow_up = st.ttest_ind(active.years, placebo.years)
print("years", *follow_up, *follow_up.confidence_interval(confidence_level=0.9))
