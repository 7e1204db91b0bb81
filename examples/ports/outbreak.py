"""Which dish made the guests of a picnic ill?"""

import pandas as pd
from scipy import stats
from scipy.stats.contingency import relative_risk

picnic = pd.read_csv("../analyses/picnic.csv")
for food in ["egg salad", "chicken", "cake"]:
    counts = pd.crosstab(picnic[food], picnic["ill"])
    chi2, p, dof, _ = stats.chi2_contingency(counts)
    print(food, chi2, dof, p)
    ate, abstained = counts.loc["yes"], counts.loc["no"]
    risk = relative_risk(ate["yes"], ate.sum(), abstained["yes"], abstained.sum())
    print(risk.relative_risk, *risk.confidence_interval(confidence_level=0.95))

well = picnic.loc[picnic["ill"] == "no", "age"].dropna()
sick = picnic.loc[picnic["ill"] == "yes", "age"].dropna()
ages = stats.ttest_ind(well, sick, equal_var=False)
print("age", ages.statistic, ages.pvalue)
