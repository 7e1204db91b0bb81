# Two tests on the same swabs, matched cases and controls, and patients seen twice.
swabs <- read.delim("../analyses/swabs.tsv")
print(mcnemar.test(table(swabs$lab.test, swabs$rapid.test)))
pairs <- matrix(c(31, 9, 24, 56), nrow = 2)
print(mcnemar.test(pairs, correct = FALSE))
print(binom.test(pairs[1, 2], pairs[1, 2] + pairs[2, 1]))

visits <- read.csv("visits.csv")
print(shapiro.test(visits$before - visits$after))
print(t.test(visits$before, visits$after, paired = TRUE))
print(t.test(visits$after, mu = 140, alternative = "greater"))
print(wilcox.test(visits$score_before, visits$score_after, paired = TRUE, alternative = "greater"))
