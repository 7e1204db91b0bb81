# A trial's baseline table: are the arms alike?
d <- read.csv("trial.csv")
d$weight <- ifelse(d$bmi >= 30, "obese", ifelse(d$bmi >= 25, "over", "normal"))
print(table(weight = d$weight, arm = d$arm, useNA = "always"))
tab <- with(d, table(weight, arm))
print(round(proportions(tab, "arm"), 2))
print(colSums(tab))
print(fisher.test(tab))
print(table(cut(d$bmi, 3)))
