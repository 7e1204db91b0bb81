# The baseline table of a trial with two arms.
trial <- read.csv("cohort.csv")
for (name in c("age", "bmi", "sbp")) print(t.test(trial[[name]] ~ trial$arm))
for (name in c("sex", "smoking", "pain")) {
  print(chisq.test(table(trial[[name]], trial$arm), correct = FALSE))
}
print(wilcox.test(crp ~ arm, data = trial))
print(t.test(years ~ arm, data = trial, var.equal = TRUE, conf.level = 0.9))
