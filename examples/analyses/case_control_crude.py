"""A case-control study without its strata, by epitools."""

from rcompat import epitab, epitable, oddsratio_midp, oddsratio_wald, read_csv, xtabs

d = read_csv("solvent.csv")
tab = epitable(xtabs("n ~ exposed + status", data=d), rev="columns")
print(epitab(tab))
print(oddsratio_midp(tab).measure)
print(round(oddsratio_wald(tab, conf_level=0.99).measure["yes", :], 2))
