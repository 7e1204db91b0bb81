"""A cohort with person-time: rates in three parts of a factory."""

from rcompat import as_matrix, poisson_test, rateratio, read_csv

d = read_csv("factory.csv", row_names=1)
x = as_matrix(d)
print(x)
print(round(1000 * x[:, "cases"] / x[:, "years"], 2))
print(rateratio(x))
cases = x[[2, 0], "cases"]
years = x[[2, 0], "years"]
print(poisson_test(cases, years).conf_int.format())
