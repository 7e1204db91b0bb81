"""fisher.test on 2×2 tables."""

import math
from collections.abc import Iterator

from numpy.random import Generator

from parity import families
from parity.case import TIDY, Case, Suite
from parity.families import some
from rcompat import Table


def _draw(rng: Generator) -> Case:
    options = some(
        rng,
        alternative=("two.sided", "less", "greater", "g", "t"),
        conf_level=(0.5, 0.8, 0.9, 0.99, 0.999, 0.99999),
        or_=(1, 1, 0.5, 2, 0.01, 37.5, 1.05, 0, math.inf),
        conf_int=(True, True, True, False),
        hybrid=(*[False] * 9, True),
    )
    if rng.random() < 0.1:
        x, y = families.observations(rng, (2, 2))
        return Case.of("two vectors", "fisher_test", x=x, y=y, **options)
    family, counts = families.draw(rng, (2, 2))
    return Case.of(family, "fisher_test", x=families.dressed(rng, counts), **options)


def _fixed() -> Iterator[Case]:
    for rows in ([[1, 78], [1406551982, 2642326796]], [[3, 5e9], [12, 4e9]]):
        yield Case.of("past 32 bits", "fisher_test", x=Table(rows))
    for rows, level in (([[75000, 100000], [1, 4]], 0.99), ([[175000, 150000], [3, 2]], 0.999)):
        yield Case.of("eleven digits", "fisher_test", x=Table(rows), conf_level=level)
    for counts in families.every_2x2(9):
        for alternative in ("two.sided", "less", "greater"):
            yield Case.of("every 2x2", "fisher_test", x=Table(counts), alternative=alternative)


SUITES = [Suite("fisher_test", _draw, _fixed, 5, {"tidy": TIDY})]
