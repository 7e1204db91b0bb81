"""Who fell ill: age bands with their gaps, and the adults alone."""

from math import inf

from rcompat import addNA, cut, droplevels, fisher_test, read_csv, rowSums, table

d = read_csv("picnic.csv")
d["band"] = cut(d.age, [0, 18, 45, 65, inf], right=False)
print(table(band=addNA(d.band), ill=d.ill))
print(table(child=d.age < 18, ill=d.ill, useNA="ifany"))
adults = droplevels(d[d.age >= 18])
tab = table(band=adults.band, ill=adults.ill)
print(rowSums(tab))
print(fisher_test(tab))
