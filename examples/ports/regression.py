"""Blood pressure by linear regression, with factors, an interaction and a transformed outcome."""

import numpy as np
import pandas as pd
import statsmodels.formula.api as smf
from scipy.stats import shapiro
from statsmodels.regression.linear_model import OLS
from statsmodels.tools import add_constant


def report(fit):
    print(*fit.params, *fit.bse, *fit.pvalues)


cohort = pd.read_csv("cohort.csv")
cohort["smoking"] = pd.Categorical(cohort["smoking"], ["never", "former", "current"])

full = smf.ols("sbp ~ age + bmi + smoking", data=cohort).fit()
report(full)
print(*full.conf_int().to_numpy().ravel())
print(*shapiro(full.resid))
report(smf.ols("sbp ~ C(arm) * C(sex)", data=cohort).fit())
report(OLS(np.log(cohort["crp"]), add_constant(cohort[["age", "sbp"]])).fit())
