"""A course exercise on a file with semicolons: does sleep go with passing?"""

from rcompat import chisq_test, factor, prop_test, read_csv2, table

d = read_csv2("students.csv", na_strings="-99")
d["passed"] = factor(d.passed, levels=[1, 0], labels=["pass", "fail"])
d["rested"] = d.sleep >= 7
tab = table(d.rested, d.passed)
print(tab)
print(round(tab / tab.sum(), 3))
print(chisq_test(tab, correct=False).expected)
print(chisq_test(tab))
print(prop_test(tab, conf_level=0.9))
