"""An audit of complications on four wards."""

import numpy as np
import pandas as pd
from scipy.stats import chi2_contingency
from statsmodels.stats import proportion

wards = pd.read_csv("../analyses/wards.csv")
harmed = (wards["minor"] + wards["major"]).to_numpy()
patients = harmed + wards["none"].to_numpy()

print(*proportion.proportions_chisquare(harmed, patients)[:2])

z, p = proportion.proportions_ztest(harmed[:2], patients[:2])
print(z**2, p)
low, high = proportion.confint_proportions_2indep(
    harmed[0], patients[0], harmed[1], patients[1], method="wald"
)
print(low, high)

# The z test has no continuity correction, so this one is a chi-squared test.
corrected = chi2_contingency(np.column_stack([harmed[2:], patients[2:] - harmed[2:]]))
print(corrected.statistic, corrected.pvalue)

z, p = proportion.proportions_ztest(harmed.sum(), patients.sum(), value=0.25, prop_var=0.25)
print(z**2, p)
print(*proportion.proportion_confint(harmed.sum(), patients.sum(), method="wilson"))
print(proportion.binom_test(wards["major"].sum(), patients.sum(), prop=0.1, alternative="smaller"))
