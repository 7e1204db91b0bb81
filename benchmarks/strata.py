"""Tests across strata and epitools' ratios, beside R."""

from collections.abc import Callable, Iterator

import numpy as np

from benchmarks.timing import Race, python_seconds, r_seconds
from rcompat import Table, mantelhaen_test, oddsratio, riskratio
from rcompat._calls.literals import r_literal


def _race(
    work: str, x: Table, ours: Callable[[Table], object], theirs: str, repeats: int = 9
) -> Race:
    peer = r_seconds(f"x <- {r_literal(x)}", theirs, repeats=repeats)
    return Race(work, python_seconds(lambda: ours(x), repeats=repeats), "R", peer)


def races() -> Iterator[Race]:
    rng = np.random.default_rng(1)
    many = Table(rng.poisson(5, (2, 2, 10_000)) + 1)
    yield _race("`mantelhaen_test`, 10,000 strata", many, mantelhaen_test, "mantelhaen.test(x)", 2)
    for mean, strata, repeats in ((48, 6, 30), (200, 6, 9), (10_000, 2, 1), (3, 2000, 2)):
        yield _race(
            f"`mantelhaen_test`, exact, {strata:,} strata of {4 * mean:,}",
            Table(rng.poisson(mean - 1, (2, 2, strata)) + 1),
            lambda x: mantelhaen_test(x, exact=True),
            "mantelhaen.test(x, exact = TRUE)",
            repeats,
        )
    doses = Table([[386, 29], [280, 75], [87, 51], [22, 45]])
    yield _race("`oddsratio`, mid-P, 4 rows", doses, oddsratio, "epitools::oddsratio(x)", 3)
    yield _race(
        "`riskratio`, bootstrap, 4 rows",
        doses,
        lambda x: riskratio(x, method="boot"),
        'epitools::riskratio(x, method = "boot")',
    )
