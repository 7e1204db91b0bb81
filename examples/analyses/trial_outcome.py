"""A trial's main table: pain by arm."""

from rcompat import addmargins, chisq_test, factor, ordered, read_csv, rowSums, xtabs

d = read_csv("trial.csv")
d["arm"] = factor(d.arm, levels=["placebo", "low", "high"])
d["pain"] = ordered(d.pain, levels=["None", "Mild", "Severe"])
tab = xtabs("~ arm + pain", data=d)
print(addmargins(tab))
print(round(100 * tab / rowSums(tab), 1))
res = chisq_test(tab)
print(res)
print(round(res.stdres, 2))
