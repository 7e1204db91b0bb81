"""A trial at two sites: a flat table, and a test that allows for the site."""

from rcompat import ftable, mantelhaen_test, marginSums, read_csv, summary, xtabs

d = read_csv("trial.csv")
tab = xtabs("~ arm + pain + site", data=d)
print(ftable(tab, row_vars=["site", "arm"]))
print(summary(tab))
print(marginSums(tab, ["site", "pain"]))
print(mantelhaen_test(tab))
