# Four markers screened at once, a genetic ratio, and two tables typed in from a paper.
cohort <- read.csv("cohort.csv")
markers <- c("age", "sbp", "crp", "years")
p <- sapply(markers, function(name) t.test(cohort[cohort$event == 1, name], cohort[cohort$event == 0, name])$p.value)
print(p)
print(p.adjust(p, "BY"))

peas <- read.csv("../analyses/peas.csv")
print(chisq.test(peas$seen, p = peas$ratio, rescale.p = TRUE))
print(chisq.test(matrix(c(42, 30, 25, 33, 11, 24), nrow = 2)))
print(fisher.test(matrix(c(9, 3, 4, 12), nrow = 2), alternative = "greater"))
