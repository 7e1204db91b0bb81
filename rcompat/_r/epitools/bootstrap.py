"""Percentile limits of the risk ratio, from binomial resamples of each row.

Efron and Tibshirani (1993), An Introduction to the Bootstrap, chapter 13.
"""

import math

import numpy as np

from rcompat._arguments import LARGEST_INTEGER
from rcompat._numerics.arrays import Floats
from rcompat._numerics.sampling.btpe import binomials
from rcompat._numerics.sampling.twister import Stream, Twister
from rcompat._r.epitools.exposure_levels import Cells, Study
from rcompat._r.epitools.normal_limits import Interval, risk_ratio
from rcompat._stream import drawing
from rcompat._tables import values_of
from rcompat._text.numbers import NA

MOST_REPLICATES = 10_000_000


def _risks(twister: Twister, replicates: int, others: float, cases: float) -> Floats:
    size = others + cases
    if size == 0 or size % 1:
        return np.full(replicates, math.nan)
    return binomials(twister, replicates, int(size), cases / size) / size


def _quantile(ordered: Floats, p: float) -> float:
    """R's default quantile. NumPy's has the same definition, but is NaN beside an infinity."""
    if not len(ordered):
        return NA
    place = 1 + (len(ordered) - 1) * p
    below, above = ordered[math.floor(place) - 1], ordered[math.ceil(place) - 1]
    return float(below if below == above else (1 - place % 1) * below + place % 1 * above)


def _interval(twister: Twister, cells: Cells, conf_level: float, replicates: int) -> Interval:
    a, b, c, d = cells
    ratios = _risks(twister, replicates, c, d) / _risks(twister, replicates, a, b)
    ordered, tail = np.sort(ratios[~np.isnan(ratios)]), (1 - conf_level) / 2
    return risk_ratio(*cells)[0], _quantile(ordered, tail), _quantile(ordered, 1 - tail)


def intervals(study: Study, replicates: int) -> tuple[list[Interval], Stream]:
    """Each row's estimate and limits, and the place in the random stream where they began."""
    largest = values_of(study.table)[:, :2].sum(axis=1).max()
    if largest >= LARGEST_INTEGER:
        raise ValueError(
            f'x has a row of {largest:,.0f}, but method="boot" takes fewer than '
            f'{LARGEST_INTEGER:,}; at this size use method="wald"'
        )
    with drawing() as (twister, start), np.errstate(all="ignore"):
        rows = [_interval(twister, row, study.conf_level, replicates) for row in study.cells()]
    return rows, start
