# Two tests on the same swabs: how often they agree, and McNemar's test.
d <- read.delim("swabs.tsv")
tab <- xtabs(~ rapid.test + lab.test, data = d)[2:1, 2:1]
print(tab)
cat(sprintf("Agreement: %.1f%%\n", 100 * sum(diag(tab)) / sum(tab)))
print(diag(tab) / colSums(tab))
print(mcnemar.test(tab))
print(binom.test(tab[1, 2], tab[1, 2] + tab[2, 1])$p.value)
