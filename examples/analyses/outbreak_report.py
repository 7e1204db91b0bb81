"""The suspect food of an outbreak, with epiR's full report and an exact test."""

from rcompat import addmargins, epi_2by2, fisher_test, rbind, read_csv, relevel, summary, xtabs

d = read_csv("picnic.csv", stringsAsFactors=True)
d["egg.salad"] = relevel(d["egg.salad"], ref="yes")
d["ill"] = relevel(d.ill, ref="yes")
print(summary(d.chicken))
tab = xtabs("~ egg.salad + ill", data=d)
print(addmargins(tab))
res = epi_2by2(tab, method="cohort.count")
print(res)
detail = res.massoc_detail
print(round(rbind(risk=detail.RR_strata_wald, odds=detail.OR_strata_wald), 2))
print(fisher_test(tab))
