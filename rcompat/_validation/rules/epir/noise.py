"""How far rounding inside epiR can move a figure. Each bound was fitted to epiR's output."""

import math

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import stratified
from rcompat._numerics.roots import EPSILON
from rcompat._r.epir.quirks import score_steps
from rcompat._r.epir.study import Cells

# Noise up to this relative size is a tolerance. Beyond it, rcompat departs from epiR.
SLIGHT = 1e-6


def _risks(cells: Cells) -> tuple[Floats, Floats]:
    """The risks of both rows, kept away from 0 and 1."""
    return (cells.a + 0.5) / (cells.exposed + 1), (cells.c + 0.5) / (cells.unexposed + 1)


def _unless_split(cells: Cells, errors: Floats) -> Floats:
    """If the first risk is 1 and the second 0, epiR's lower limit has no right digit."""
    return np.where((cells.b == 0) & (cells.c == 0), math.inf, errors)


def of_score_ratio(cells: Cells) -> Floats:
    """The relative error of the risk ratio's score limits, for the table as epiR reads it.

    It grows where the first row is small or has a low risk, and where the second risk is near 1.
    """
    first, second = _risks(cells)
    growth = (1 + cells.unexposed / np.maximum(cells.exposed, 0.5)) / (1 - second) ** 2 / first
    return _unless_split(cells, 1e-9 * (growth / 1000) ** 2)


def of_koopman(cells: Cells, limits: Floats) -> Floats:
    """The same for Koopman's limits. It grows with the limit, and as the first risk nears 1."""
    growth = (cells.exposed / np.where(cells.b > 0, cells.b, math.inf)) ** 2 + cells.total
    return _unless_split(cells, 50 * EPSILON * growth * np.maximum(limits, 1))


def decides_a_halving(cells: Cells, z: float) -> list[bool]:
    """Whether rounding could change where the bisection for a risk difference's limit stops."""
    doubts = 6e-10 / np.min([risk * (1 - risk) for risk in _risks(cells)], axis=0)
    return [
        score_steps.risk_difference(*table, z / (1 + doubt))
        != score_steps.risk_difference(*table, z * (1 + doubt))
        for table, doubt in zip(cells.tables(), doubts.tolist(), strict=True)
    ]


def moves_the_ladder(a: float, b: float, c: float, d: float) -> bool:
    """Whether a ladder of odds ratios starts next to 1 or far out, where epiR's test is noise."""
    starts = score_steps.odds_ladder_starts(a, b, c, d)
    return any(abs(start - 1) < 1e-6 or not 1e-5 < start < 1e5 for start in starts)


def of_breslow_day(cells: Cells) -> tuple[float, float]:
    """The true statistic and epiR's absolute error, unbounded at a common odds ratio of 0 or 1."""
    with np.errstate(all="ignore"):
        common = np.float64(stratified.mh_odds_ratio(*cells)[0])
        fit = stratified.breslow_day(*cells, float(common))
        slip = 20 * EPSILON * cells.total * max(1, common) * (1 + np.sqrt(common)) / abs(1 - common)
        errors = slip * (2 * np.abs(fit.excess) + slip + fit.terms) / fit.variance
    error = float(errors[fit.variance > 0].sum()) if 0 < common < math.inf else math.inf
    return float(np.nansum(fit.terms)), error
