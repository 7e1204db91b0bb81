# A case-control study of a solvent: crude, within each age group, and adjusted for age.
library(epitools)
study <- read.csv("../analyses/solvent.csv")
study$exposed <- factor(study$exposed, c("yes", "no"))
strata <- xtabs(n ~ exposed + status + age, study)
crude <- margin.table(strata, 1:2)
print(fisher.test(crude))
for (age in dimnames(strata)$age) print(oddsratio.wald(strata[, , age])$measure)
print(mantelhaen.test(strata))
