"""How often the outcome occurs in one row of the table: as a risk, a rate or odds."""

from collections.abc import Callable

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions import quantiles
from rcompat._r.epir.study import Columns, Method, Study, by_stratum

Frequency = Callable[[Floats, Floats, Study], Columns]


def _pairs(first: Floats, second: Floats) -> "zip[tuple[float, float]]":
    return zip(first.tolist(), second.tolist(), strict=True)


def risk(cases: Floats, others: Floats, study: Study) -> Columns:
    """With Clopper and Pearson's exact limits, per `units`."""
    size = cases + others
    limits = by_stratum(
        quantiles.clopper_pearson(x, n, study.alpha) for x, n in _pairs(cases, size)
    )
    return tuple(value * study.units for value in (cases / size, *limits))


def rate(cases: Floats, time: Floats, study: Study) -> Columns:
    """With Garwood's exact limits, per `units`."""
    limits = by_stratum(quantiles.garwood(x, study.alpha) for x in cases.tolist())
    return tuple(value / time * study.units for value in (cases, *limits))


def odds(cases: Floats, others: Floats, study: Study) -> Columns:
    """With limits from the quantiles of the binomial distribution that was observed."""
    size = cases + others
    counts = by_stratum(
        tuple(
            quantiles.binomial_quantile(p, round(n), x / n) for p in (study.alpha, 1 - study.alpha)
        )
        for x, n in _pairs(cases, size)
    )
    return cases / others, *((count / size) / (1 - count / size) for count in counts)


def in_exposed(frequency: Frequency) -> Method:
    return lambda study: frequency(study.cells.a, study.cells.b, study)


def in_unexposed(frequency: Frequency) -> Method:
    return lambda study: frequency(study.cells.c, study.cells.d, study)


def in_everyone(frequency: Frequency) -> Method:
    return lambda study: frequency(study.cells.cases, study.cells.b + study.cells.d, study)


ROWS = {"exposed": in_exposed, "unexposed": in_unexposed, "total": in_everyone}


def excess_fraction(frequency: str) -> Method:
    """The share of a frequency that exposure accounts for, applied limit by limit."""

    def method(study: Study) -> Columns:
        pairs = zip(study[f"{frequency}.total"], study[f"{frequency}.unexposed"], strict=True)
        estimate, first, second = ((total - unexposed) / total for total, unexposed in pairs)
        return estimate, np.minimum(first, second), np.maximum(first, second)

    return method
