"""A course exercise with small cells: simulated p-values, and the long form of a table."""

from rcompat import as_data_frame, chisq_test, fisher_test, read_csv2, set_seed, t, table

d = read_csv2("students.csv", na_strings="-99")
tab = table(year=d.year, travel=d.travel)
tab.rownames[0] = "first"
print(t(tab))
set_seed(12)
print(chisq_test(tab, simulate_p_value=True))
print(fisher_test(tab, simulate_p_value=True, B=5000))
long = as_data_frame(tab)
print(long[long.Freq > 8].to_csv(index=False, lineterminator="\n"), end="")
