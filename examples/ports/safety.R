# Forty adverse events, each compared between the arms, with two corrections for multiplicity.
events <- read.csv("adverse_events.csv")
treated <- c(212, 198)
events$p <- NA
for (i in seq_len(nrow(events))) {
  affected <- c(events$active[i], events$placebo[i])
  events$p[i] <- fisher.test(cbind(affected, treated - affected))$p.value
}
events$fdr <- p.adjust(events$p, method = "BH")
events$holm <- p.adjust(events$p)
print(events)
