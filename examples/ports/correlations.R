# What goes with blood pressure?
cohort <- read.csv("cohort.csv")
for (name in c("age", "bmi", "crp")) print(cor.test(cohort[[name]], cohort$sbp))
print(cor.test(~ crp + bmi, data = cohort, method = "spearman", exact = FALSE))
women <- subset(cohort, sex == "F")
print(cor.test(women$years, women$visits, alternative = "greater"))
