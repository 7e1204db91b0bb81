# A course exercise on goodness of fit: do peas follow the ratio 9:3:3:1?
d <- read.csv("peas.csv")
seen <- setNames(d$seen, d$kind)
res <- chisq.test(seen, p = d$ratio, rescale.p = TRUE)
print(res)
print(round(rbind(seen = res$observed, expected = res$expected), 1))
print(res$statistic)
print(qchisq(0.95, df = 3))
