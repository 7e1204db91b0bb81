"""One ordinary call of each public function that gives a result."""

import rcompat as rc

COHORT = [[33, 1667], [27, 2273]]
JOB = [[1, 3, 10, 6], [2, 3, 10, 7], [1, 6, 14, 12], [0, 1, 9, 11]]


def seeded(function, *, draws_before=0):
    rc.set_seed(7)
    for _ in range(draws_before):
        rc.r2dtable(1, [5, 5], [4, 6])
    return function(JOB, simulate_p_value=True, B=300)


CALLS = {
    "chisq_test": lambda: rc.chisq_test(COHORT),
    "goodness of fit": lambda: rc.chisq_test({"a": 20, "b": 40}, p=[1, 2], rescale_p=True),
    "two vectors": lambda: rc.chisq_test(list("abb") * 20, [1, 2] * 30),
    "simulated": lambda: seeded(rc.chisq_test),
    "simulated later": lambda: seeded(rc.chisq_test, draws_before=2),
    "fisher_test": lambda: rc.fisher_test(COHORT, or_=2, alternative="less", conf_level=0.9),
    "mcnemar_test": lambda: rc.mcnemar_test([[510, 16], [5, 90]]),
    "epi_2by2": lambda: rc.epi_2by2(COHORT, interpret=True),
}
