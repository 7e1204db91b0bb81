"""A case-control study from a file of counts: the odds ratio in each age group, and pooled."""

from rcompat import aperm, apply, factor, mantelhaen_test, read_csv, xtabs

d = read_csv("solvent.csv")
d["age"] = factor(d.age, levels=d.age.unique())
tab = xtabs("n ~ age + exposed + status", data=d)
strata = aperm(tab, [2, 3, 1])[["yes", "no"], :, :]
print(strata)
print(apply(strata, 3, lambda x: x[0, 0] * x[1, 1] / (x[0, 1] * x[1, 0])))
print(apply(strata, [1, 2], sum))
print(mantelhaen_test(strata, correct=False))
