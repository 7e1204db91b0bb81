# The suspect food of an outbreak, with epiR's full report and an exact test.
library(epiR)
d <- read.csv("picnic.csv", stringsAsFactors = TRUE)
d$egg.salad <- relevel(d$egg.salad, ref = "yes")
d$ill <- relevel(d$ill, ref = "yes")
print(summary(d$chicken))
tab <- xtabs(~ egg.salad + ill, data = d)
print(addmargins(tab))
res <- epi.2by2(tab, method = "cohort.count")
print(res)
detail <- res$massoc.detail
print(round(rbind(risk = detail$RR.strata.wald, odds = detail$OR.strata.wald), 2))
print(fisher.test(tab))
