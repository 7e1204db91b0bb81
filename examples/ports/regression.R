# Blood pressure by linear regression, with factors, an interaction and a transformed outcome.
cohort <- read.csv("cohort.csv")
cohort$smoking <- factor(cohort$smoking, c("never", "former", "current"))
full <- lm(sbp ~ age + bmi + smoking, data = cohort)
print(summary(full))
print(confint(full))
print(shapiro.test(residuals(full)))
print(summary(lm(sbp ~ arm * sex, data = cohort)))
print(summary(lm(log(crp) ~ age + sbp, data = cohort)))
