# A survey with gaps, a code for a refusal, and a region where nobody answered.
survey <- read.csv("survey.csv", na.strings = c("", "-99.0"))
survey$region <- factor(survey$region, c("north", "east", "south", "west"))
print(chisq.test(survey$region, survey$answer))
print(chisq.test(table(survey$insured, survey$vaccinated)))
answers <- table(factor(survey$answer, c("agree", "neutral", "disagree")))
print(chisq.test(answers, p = c(0.5, 0.2, 0.3)))
for (part in split(survey, survey$region, drop = TRUE)) {
  print(binom.test(sum(part$vaccinated == "yes", na.rm = TRUE), sum(!is.na(part$vaccinated)), 0.7))
}
print(kruskal.test(income ~ region, data = survey))
