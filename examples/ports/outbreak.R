# Which dish made the guests of a picnic ill?
library(epitools)
picnic <- read.csv("../analyses/picnic.csv", check.names = FALSE, na.strings = c("", "NA"))
for (food in c("egg salad", "chicken", "cake")) {
  counts <- table(picnic[[food]], picnic$ill)
  print(chisq.test(counts))
  print(riskratio.wald(counts)$measure)
}
print(t.test(age ~ ill, data = picnic))
