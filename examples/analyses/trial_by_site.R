# A trial at two sites: a flat table, and a test that allows for the site.
d <- read.csv("trial.csv")
tab <- xtabs(~ arm + pain + site, data = d)
print(ftable(tab, row.vars = c("site", "arm")))
print(summary(tab))
print(marginSums(tab, c("site", "pain")))
print(mantelhaen.test(tab))
