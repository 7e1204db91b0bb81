"""A logistic model of the event, and a Poisson model of the visits in each year of follow-up."""

import numpy as np
import pandas as pd
import statsmodels.api as sm
import statsmodels.formula.api as smf

cohort = pd.read_csv("cohort.csv")
cohort["treated"] = (cohort["arm"] == "active").astype(int)

adjusted = smf.glm(
    "event ~ C(arm, Treatment('placebo')) + age + smoking", cohort, family=sm.families.Binomial()
).fit()

design = sm.add_constant(cohort[["bmi", "sbp"]])
clinical = sm.Logit(cohort["event"], design, missing="drop").fit(disp=0)

rates = sm.GLM(
    cohort["visits"],
    sm.add_constant(cohort[["treated", "age"]]),
    family=sm.families.Poisson(),
    offset=np.log(cohort["years"]),
).fit()

for fit in (adjusted, clinical, rates):
    print(*fit.params, *fit.bse, *fit.pvalues)
