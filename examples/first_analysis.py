"""A cohort, a small trial and matched pairs, as an R user would write them."""

from rcompat import chisq_test, epi_2by2, fisher_test, matrix, mcnemar_test

labels = {"Smoking": ["yes", "no"], "Cancer": ["yes", "no"]}
cohort = matrix([33, 1667, 27, 2273], nrow=2, byrow=True, dimnames=labels)
print(cohort, end="\n\n")
print(epi_2by2(cohort, method="cohort.count"))
print(chisq_test(cohort, correct=False))

trial = matrix([5, 2, 30, 23], nrow=2, byrow=True)
print(fisher_test(trial))

pairs = matrix([510, 16, 5, 90], nrow=2, byrow=True)
print(mcnemar_test(pairs))
