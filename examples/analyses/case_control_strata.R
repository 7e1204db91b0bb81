# A case-control study from a file of counts: the odds ratio in each age group, and pooled.
d <- read.csv("solvent.csv")
d$age <- factor(d$age, levels = unique(d$age))
tab <- xtabs(n ~ age + exposed + status, data = d)
strata <- aperm(tab, c(2, 3, 1))[c("yes", "no"), , ]
print(strata)
print(apply(strata, 3, function(x) x[1, 1] * x[2, 2] / (x[1, 2] * x[2, 1])))
print(apply(strata, c(1, 2), sum))
print(mantelhaen.test(strata, correct = FALSE))
