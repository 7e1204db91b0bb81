"""Measures whose limits have a closed form, for all strata at once."""

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import wald
from rcompat._r.epir.study import Columns, Study


def around(estimate: Floats, variance: Floats, study: Study) -> Columns:
    """A difference with its Wald limits, per `units`."""
    margin = study.z * np.sqrt(variance)
    return tuple(value * study.units for value in (estimate, estimate - margin, estimate + margin))


def around_log(ratio: Floats, variance: Floats, study: Study) -> Columns:
    """A ratio with the Wald limits of its logarithm."""
    return ratio, *wald.ratio_limits(ratio, variance, study.z)


def sample_risk_ratio(study: Study) -> Floats:
    cells = study.cells
    return (cells.a / cells.exposed) / (cells.c / cells.unexposed)


def sample_odds_ratio(study: Study) -> Floats:
    """Also the rate ratio, when b and d are time at risk."""
    a, b, c, d = study.cells
    return (a / b) / (c / d)


def sample_risk_difference(study: Study) -> Floats:
    cells = study.cells
    return cells.a / cells.exposed - cells.c / cells.unexposed


def risk_ratio(study: Study) -> Columns:
    return around_log(sample_risk_ratio(study), wald.log_risk_ratio_variance(*study.cells), study)


def odds_ratio(study: Study) -> Columns:
    return around_log(sample_odds_ratio(study), wald.log_odds_ratio_variance(*study.cells), study)


def risk_difference_variance(study: Study) -> Floats:
    a, b, c, d = study.cells
    return a * b / (a + b) ** 3 + c * d / (c + d) ** 3


def risk_difference(study: Study) -> Columns:
    return around(sample_risk_difference(study), risk_difference_variance(study), study)


def rate_difference(study: Study) -> Columns:
    a, b, c, d = study.cells
    return around(a / b - c / d, a / b**2 + c / d**2, study)


def _population_risk_difference(study: Study) -> Floats:
    cells = study.cells
    return cells.cases / cells.total - cells.c / cells.unexposed


def population_risk_difference(study: Study) -> Columns:
    """The risks in everyone and in the unexposed, taken as independent."""
    a, b, c, d = study.cells
    variance = (a + c) * (b + d) / study.cells.total**3 + c * d / (c + d) ** 3
    return around(_population_risk_difference(study), variance, study)


def pirikahu(study: Study) -> Columns:
    """The delta method for the population's risk difference.

    Pirikahu, Jones, Hazelton and Heuer (2016), Statistics in Medicine 35, 3117–3130.
    """
    a, b, c, d = cells = study.cells
    by_case, by_other = (b + d) / cells.total**2, -(a + c) / cells.total**2
    gradient = by_case, by_other, by_case - d / (c + d) ** 2, by_other + c / (c + d) ** 2
    terms = [slope**2 * count for slope, count in zip(gradient, cells, strict=True)]
    return around(_population_risk_difference(study), np.sum(terms, axis=0), study)


def population_rate_difference(study: Study) -> Columns:
    a, b, c, d = study.cells
    return around((a + c) / (b + d) - c / d, (a + c) / (b + d) ** 2 + c / d**2, study)


def _around_complement(fraction: Floats, variance: Floats, study: Study) -> Columns:
    """A fraction with the Wald limits of log(1 - fraction)."""
    centre, margin = np.log(1 - fraction), study.z * np.sqrt(variance)
    return fraction, 1 - np.exp(centre + margin), 1 - np.exp(centre - margin)


def population_fraction(study: Study) -> Columns:
    """From risks. Jewell (2004), Statistics for Epidemiology, chapter 7."""
    a, b, c, d = study.cells
    fraction = (a * d - b * c) / ((a + c) * (c + d))
    return _around_complement(fraction, (b + fraction * (a + d)) / (study.cells.total * c), study)


def population_fraction_from_odds(study: Study) -> Columns:
    """From cases and controls. Jewell (2004), Statistics for Epidemiology, chapter 7."""
    a, b, c, d = study.cells
    fraction = (a * d - b * c) / (d * (a + c))
    return _around_complement(fraction, a / (c * (a + c)) + b / (d * (b + d)), study)
