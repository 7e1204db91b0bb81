"""A side effect in a trial: exact limits in each arm, and risk ratios against placebo."""

from rcompat import apply, binom_test, factor, read_csv, riskratio_small, t, xtabs

d = read_csv("trial.csv")
d["arm"] = factor(d.arm, levels=["placebo", "low", "high"])
tab = xtabs("~ arm + rash", data=d)
limits = apply(tab, 1, lambda arm: binom_test(arm[1], arm.sum()).conf_int)
print(round(100 * t(limits), 1))
print(round(100 * binom_test(d.rash.sum(), len(d)).conf_int, 1).format())
print(riskratio_small(tab))
