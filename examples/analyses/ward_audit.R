# An audit from a finished table: harm from falls, and each ward against the rest.
x <- as.matrix(read.csv("wards.csv", row.names = "ward"))
print(summary(as.table(x)))
print(colMeans(x))
harm <- cbind(harmed = rowSums(x[, -1]), unharmed = x[, "none"])
print(harm)
p <- apply(harm, 1, function(ward) fisher.test(rbind(ward, colSums(harm) - ward))$p.value)
print(round(p.adjust(p, method = p.adjust.methods), 4))
