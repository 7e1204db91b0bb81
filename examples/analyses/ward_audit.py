"""An audit from a finished table: harm from falls, and each ward against the rest."""

from rcompat import (
    apply,
    as_matrix,
    as_table,
    cbind,
    colMeans,
    colSums,
    fisher_test,
    p_adjust,
    p_adjust_methods,
    rbind,
    read_csv,
    rowSums,
    summary,
)

x = as_matrix(read_csv("wards.csv", row_names="ward"))
print(summary(as_table(x)))
print(colMeans(x))
harm = cbind(harmed=rowSums(x[:, 1:]), unharmed=x[:, "none"])
print(harm)
p = apply(harm, 1, lambda ward: fisher_test(rbind(ward, colSums(harm) - ward)).p_value)
print(round(p_adjust(p, method=p_adjust_methods), 4))
