"""An outbreak after a picnic: the attack rate and risk ratio of each food."""

from rcompat import dim, epi_2by2, factor, prop_table, read_csv, table

d = read_csv("picnic.csv")
print(dim(d))
d["ill"] = factor(d.ill, levels=["yes", "no"])
for food in ["egg.salad", "chicken", "cake"]:
    tab = table(ate=factor(d[food], levels=["yes", "no"]), ill=d.ill)
    print(food)
    print(round(100 * prop_table(tab, 1), 1))
    print(round(epi_2by2(tab).massoc_detail.RR_strata_wald, 2))
