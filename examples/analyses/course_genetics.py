"""A course exercise on goodness of fit: do peas follow the ratio 9:3:3:1?"""

from rcompat import as_vector, chisq_test, qchisq, rbind, read_csv

d = read_csv("peas.csv")
seen = dict(zip(d.kind, d.seen, strict=True))
res = chisq_test(seen, p=d.ratio, rescale_p=True)
print(res)
print(round(rbind(seen=res.observed, expected=res.expected), 1))
print(res.statistic.format())
print(as_vector(qchisq(0.95, df=3)))
