"""One call on one table, beside R."""

from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.timing import Race, python_seconds, r_seconds
from rcompat import Table, chisq_test, epi_2by2, fisher_test, mcnemar_test
from rcompat._calls.literals import r_literal

COHORT = Table([[33, 1667], [27, 2273]])
TRIAL = Table([[5, 2], [30, 23]])
PAIRS = Table([[510, 16], [5, 90]])
JOB = Table([[11, 13, 10, 16], [12, 13, 10, 17], [11, 16, 14, 12], [10, 11, 19, 11]])
LARGE = Table([[66000, 65500], [65700, 65800]])


def _beside_r(
    work: str, x: Table, ours: Callable[[], object], theirs: str, calls: int, target: float = 1
) -> Race:
    peer = r_seconds(f"x <- {r_literal(x)}", theirs, calls)
    return Race(work, python_seconds(ours, calls), "R", peer, target)


def races() -> Iterator[Race]:
    yield _beside_r("`chisq_test`, 2×2", COHORT, lambda: chisq_test(COHORT), "chisq.test(x)", 2000)
    yield _beside_r("`chisq_test`, 4×4", JOB, lambda: chisq_test(JOB), "chisq.test(x)", 2000)
    yield _beside_r("`mcnemar_test`", PAIRS, lambda: mcnemar_test(PAIRS), "mcnemar.test(x)", 2000)
    for x, calls, target in ((TRIAL, 300, 1), (COHORT, 300, 1), (LARGE, 5, 10)):
        work = f"`fisher_test`, n = {x.sum():,.0f}"
        yield _beside_r(work, x, partial(fisher_test, x), "fisher.test(x)", calls, target)
    yield _beside_r(
        "`epi_2by2` with its printout",
        COHORT,
        lambda: str(epi_2by2(COHORT)),
        "utils::capture.output(print(epiR::epi.2by2(x)))",
        10,
        target=10,
    )
