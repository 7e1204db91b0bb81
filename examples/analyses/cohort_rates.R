# A cohort with person-time: rates in three parts of a factory.
library(epitools)
d <- read.csv("factory.csv", row.names = 1)
x <- as.matrix(d)
print(x)
print(round(1000 * x[, "cases"] / x[, "years"], 2))
print(rateratio(x))
cases <- x[c(3, 1), "cases"]
years <- x[c(3, 1), "years"]
print(poisson.test(cases, years)$conf.int)
