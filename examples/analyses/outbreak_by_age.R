# Who fell ill: age bands with their gaps, and the adults alone.
d <- read.csv("picnic.csv")
d$band <- cut(d$age, c(0, 18, 45, 65, Inf), right = FALSE)
print(table(band = addNA(d$band), ill = d$ill))
print(table(child = d$age < 18, ill = d$ill, useNA = "ifany"))
adults <- droplevels(subset(d, age >= 18))
tab <- table(band = adults$band, ill = adults$ill)
print(rowSums(tab))
print(fisher.test(tab))
