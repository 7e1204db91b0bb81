# A case-control study without its strata, by epitools.
library(epitools)
d <- read.csv("solvent.csv")
tab <- epitable(xtabs(n ~ exposed + status, data = d), rev = "columns")
print(epitab(tab))
print(oddsratio.midp(tab)$measure)
print(round(oddsratio.wald(tab, conf.level = 0.99)$measure["yes", ], 2))
