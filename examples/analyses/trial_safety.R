# A side effect in a trial: exact limits in each arm, and risk ratios against placebo.
library(epitools)
d <- read.csv("trial.csv")
d$arm <- factor(d$arm, levels = c("placebo", "low", "high"))
tab <- xtabs(~ arm + rash, data = d)
limits <- apply(tab, 1, function(arm) binom.test(arm[2], sum(arm))$conf.int)
print(round(100 * t(limits), 1))
print(round(100 * binom.test(sum(d$rash), nrow(d))$conf.int, 1))
print(riskratio.small(tab))
