# A course exercise with small cells: simulated p-values, and the long form of a table.
d <- read.csv2("students.csv", na.strings = "-99")
tab <- table(year = d$year, travel = d$travel)
rownames(tab)[1] <- "first"
print(t(tab))
set.seed(12)
print(chisq.test(tab, simulate.p.value = TRUE))
print(fisher.test(tab, simulate.p.value = TRUE, B = 5000))
long <- as.data.frame(tab)
write.csv(long[long$Freq > 8, ], quote = FALSE, row.names = FALSE)
