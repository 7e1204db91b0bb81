"""One ordinary call of each public function that gives a result."""

import warnings
from functools import cache, partial
from typing import get_type_hints

import rcompat as rc
from parity import fixtures
from parity.case import python_namespace
from parity.suites import all_suites
from rcompat._calls.functions import FUNCTIONS

COHORT = [[33, 1667], [27, 2273]]
PAIRS = [[73, 23], [14, 103]]
STRATA = {"no": [[120, 111], [80, 155]], "yes": [[161, 117], [130, 124]]}
LEVELS = [[38, 12], [67, 18], [95, 27]]
MEALS = {
    "ham": [1, 1, 0, 0] * 2,
    "salad": ["yes", "no", "no", "yes", "no", "yes", "yes", "no"],
    "ill": [True, False] * 4,
    "sex": ["f"] * 4 + ["m"] * 4,
    "n": [19, 7, 8, 9, 10, 10, 9, 3],
}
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
    "epi_2by2 on strata": lambda: rc.epi_2by2(STRATA, "cross.sectional"),
    "exact r x c": lambda: rc.fisher_test(JOB),
    "hybrid": lambda: rc.fisher_test(JOB, hybrid=True),
    "simulated r x c": lambda: seeded(rc.fisher_test),
    "mantelhaen_test": lambda: rc.mantelhaen_test(STRATA, exact=True),
    "breslow_day_test": lambda: rc.breslow_day_test(STRATA, correct=True),
    "woolf_test": lambda: rc.woolf_test(STRATA),
    "woolf_test about mh": lambda: rc.woolf_test(STRATA, center="mh"),
    "oddsratio": lambda: rc.oddsratio(LEVELS),
    "riskratio": lambda: rc.riskratio(LEVELS, rev="rows", verbose=True),
    "mcnemar_exact": lambda: rc.mcnemar_exact(PAIRS),
    "matched_pairs": lambda: rc.matched_pairs(PAIRS),
    "prop_test": lambda: rc.prop_test([15, 25], [50, 50]),
    "prop_test of one": lambda: rc.prop_test(15, 50, p=0.4),
    "prop_trend_test": lambda: rc.prop_trend_test([12, 18, 27], [50, 85, 122]),
    "pairwise_prop_test": lambda: rc.pairwise_prop_test([12, 18, 57], [50, 85, 122]),
    "GTest": lambda: rc.GTest(JOB, correct="williams"),
    "assocstats": lambda: rc.assocstats(JOB),
    "assocstats on strata": lambda: rc.assocstats(list(STRATA.values())),
    "Kappa": lambda: rc.Kappa(JOB, "Fleiss-Cohen"),
    "epi_tests": lambda: rc.epi_tests(PAIRS, "wilson"),
    "CMHtest": lambda: rc.CMHtest(STRATA, cscores="midrank", overall=True),
    "CrossTable": lambda: rc.CrossTable(COHORT, expected=True, fisher=True, mcnemar=True),
    "association_table": lambda: rc.association_table(
        MEALS, ["ham", "salad"], "ill", by="sex", p_adjust="holm", weights="n", difference="mn"
    ),
    "binom_test": lambda: rc.binom_test(5, 21),
    "poisson_test": lambda: rc.poisson_test([11, 23], [800, 3011]),
}


@cache
def _plain_case(function):
    """The last recorded call that R answers with no departure and no options."""
    suite = next(suite for suite in all_suites().values() if suite.function == function)
    return next(
        entry["case"]["python"]
        for entry in reversed(fixtures.load(suite)["cases"])
        if set(entry["answers"]) <= {"", *suite.views}
        and not entry["answers"][""]["error"]
        and not entry["case"]["python"].startswith("options(")
    )


def _from_suite(function):
    """A result of a function that has no call above."""
    namespace = python_namespace()
    with warnings.catch_warnings(action="ignore"):
        exec(_plain_case(function), namespace)
    return namespace["res"]


for name, entry in FUNCTIONS.items():
    kind = get_type_hints(entry.python)["return"]
    if name not in CALLS and isinstance(kind, type) and issubclass(kind, rc.Result):
        CALLS[name] = partial(_from_suite, name)
