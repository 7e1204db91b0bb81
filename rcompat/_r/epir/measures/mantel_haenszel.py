"""Measures that are common to all strata, with Mantel and Haenszel's weights.

Greenland and Robins (1985), Biometrics 41, 55–68.
"""

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import stratified
from rcompat._r.epir.measures import closed_form
from rcompat._r.epir.study import Cells, Columns, Study


def _sum(terms: Floats) -> Floats:
    """The sum over strata, as a column of one row."""
    return np.array([stratified.total(terms)])


def risk_ratio(study: Study) -> Columns:
    a, b, c, d = cells = study.cells
    above, below = _sum(a * cells.unexposed / cells.total), _sum(c * cells.exposed / cells.total)
    spread = _sum((a * d * cells.exposed + b * c * cells.unexposed) / cells.total**2)
    return closed_form.around_log(above / below, spread / (above * below), study)


def rate_ratio(study: Study) -> Columns:
    a, b, c, d = study.cells
    above, below = _sum(a * d / (b + d)), _sum(c * b / (b + d))
    spread = _sum((a + c) * b * d / (b + d) ** 2)
    return closed_form.around_log(above / below, spread / (above * below), study)


def odds_ratio(study: Study) -> Columns:
    estimate, variance = stratified.mh_odds_ratio(*study.cells)
    return closed_form.around_log(np.array([estimate]), np.array([variance]), study)


def rate_difference(study: Study) -> Columns:
    a, b, c, d = study.cells
    weights = b * d / (b + d)
    estimate = _sum((a * d - c * b) / (b + d)) / _sum(weights)
    return closed_form.around(estimate, _mean_variance(a / b**2 + c / d**2, weights), study)


def _mean_variance(variances: Floats, weights: Floats) -> Floats:
    return _sum(weights**2 * variances) / _sum(weights) ** 2


def _weights(cells: Cells) -> Floats:
    return cells.exposed * cells.unexposed / cells.total


def _risk_difference(cells: Cells) -> Floats:
    excess = (cells.a * cells.unexposed - cells.c * cells.exposed) / cells.total
    return _sum(excess) / _sum(_weights(cells))


def with_variances(variances: Floats, study: Study) -> Columns:
    """The common risk difference, given the variance of each stratum's."""
    variance = _mean_variance(variances, _weights(study.cells))
    return closed_form.around(_risk_difference(study.cells), variance, study)


def _unbiased_variance(product: Floats, size: Floats) -> Floats:
    """Of a risk, from cases times non-cases. A group of one subject adds nothing."""
    return product / (size**2 * np.where(size > 1, size - 1, 1))


def risk_difference(study: Study) -> Columns:
    """With the unbiased variance of each risk."""
    a, b, c, d = study.cells
    variances = _unbiased_variance(a * b, a + b) + _unbiased_variance(c * d, c + d)
    return with_variances(variances, study)


def risk_difference_greenland(study: Study) -> Columns:
    return with_variances(closed_form.risk_difference_variance(study), study)


def risk_difference_sato(study: Study, least_variance: float = 0.0) -> Columns:
    """Sato (1989), Biometrics 45, 1323–1324, whose variance also holds for many small strata."""
    a, b, c, d = cells = study.cells
    n1, n0, n = cells.exposed, cells.unexposed, cells.total
    estimate = _risk_difference(cells)
    p = _sum((n1**2 * c - n0**2 * a + n1 * n0 * (n0 - n1) / 2) / n**2)
    q = _sum((a * d + b * c) / (2 * n))
    variance = (estimate * p + q) / _sum(_weights(cells)) ** 2
    # At a difference of 1 the variance is 0, and rounding may take it below.
    return closed_form.around(estimate, np.maximum(variance, least_variance), study)
