# A logistic model of the event, and a Poisson model of the visits in each year of follow-up.
cohort <- read.csv("cohort.csv")
cohort$arm <- relevel(factor(cohort$arm), "placebo")
print(summary(glm(event ~ arm + age + smoking, family = binomial, data = cohort)))
print(summary(glm(event ~ bmi + sbp, family = binomial, data = cohort)))
print(summary(glm(visits ~ arm + age + offset(log(years)), family = poisson, data = cohort)))
