"""Freedom from pain by dose: all arms, and each pair of arms."""

from rcompat import cbind, factor, pairwise_prop_test, prop_test, read_csv, rowSums, table

d = read_csv("trial.csv")
d["arm"] = factor(d.arm, levels=["placebo", "low", "high"])
tab = table(d.arm, d.pain == "None", deparse_level=0)
print(tab)
free = tab[:, "TRUE"]
treated = rowSums(tab)
print(round(cbind(free=free, treated=treated, share=free / treated), 2))
print(prop_test(free, treated))
print(pairwise_prop_test(free, treated, p_adjust_method="BH"))
