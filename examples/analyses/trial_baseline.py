"""A trial's baseline table: are the arms alike?"""

from rcompat import colSums, cut, fisher_test, ifelse, proportions, read_csv, table

d = read_csv("trial.csv")
d["weight"] = ifelse(d.bmi >= 30, "obese", ifelse(d.bmi >= 25, "over", "normal"))
print(table(weight=d.weight, arm=d.arm, useNA="always"))
tab = table(d.weight, d.arm)
print(round(proportions(tab, "arm"), 2))
print(colSums(tab))
print(fisher_test(tab))
print(table(cut(d.bmi, 3)))
