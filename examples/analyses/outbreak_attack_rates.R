# An outbreak after a picnic: the attack rate and risk ratio of each food.
library(epiR)
d <- read.csv("picnic.csv")
print(dim(d))
d$ill <- factor(d$ill, levels = c("yes", "no"))
for (food in c("egg.salad", "chicken", "cake")) {
  tab <- table(ate = factor(d[[food]], levels = c("yes", "no")), ill = d$ill)
  cat(food, "\n", sep = "")
  print(round(100 * prop.table(tab, 1), 1))
  print(round(epi.2by2(tab)$massoc.detail$RR.strata.wald, 2))
}
