# Skewed outcomes by rank tests: three groups, each pair of them, and two small samples.
cohort <- read.csv("cohort.csv")
print(kruskal.test(crp ~ smoking, data = cohort))
groups <- split(cohort$crp, cohort$smoking)
p <- combn(names(groups), 2, function(two) wilcox.test(groups[[two[1]]], groups[[two[2]]], exact = FALSE)$p.value)
print(p)
print(p.adjust(p, "bonferroni"))
print(wilcox.test(visits ~ arm, data = cohort, correct = FALSE, alternative = "less"))

visits <- read.csv("visits.csv")
print(wilcox.test(score_after ~ clinic, data = visits))
print(wilcox.test(visits$before, visits$after, paired = TRUE, exact = FALSE))
