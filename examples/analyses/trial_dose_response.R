# Freedom from pain by dose: all arms, and each pair of arms.
d <- read.csv("trial.csv")
d$arm <- factor(d$arm, levels = c("placebo", "low", "high"))
tab <- table(d$arm, d$pain == "None")
print(tab)
free <- tab[, "TRUE"]
treated <- rowSums(tab)
print(round(cbind(free, treated, share = free / treated), 2))
print(prop.test(free, treated))
print(pairwise.prop.test(free, treated, p.adjust.method = "BH"))
