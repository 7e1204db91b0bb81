# A course exercise on a file with semicolons: does sleep go with passing?
d <- read.csv2("students.csv", na.strings = "-99")
d$passed <- factor(d$passed, levels = c(1, 0), labels = c("pass", "fail"))
d$rested <- d$sleep >= 7
tab <- with(d, table(rested, passed))
print(tab)
print(round(tab / sum(tab), 3))
print(chisq.test(tab, correct = FALSE)$expected)
print(chisq.test(tab))
print(prop.test(tab, conf.level = 0.9))
