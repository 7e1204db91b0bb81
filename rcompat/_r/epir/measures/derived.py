"""Measures that follow from another, which each function here takes by its name."""

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._r.epir.study import Columns, Method, Study
from rcompat._text.numbers import NA

# The share of cases under which epiR lets an odds ratio stand for a risk ratio.
_RARE = 0.05


def attributable_fraction(ratio: str) -> Method:
    """(ratio - 1) / ratio, for the estimate and each limit."""
    return lambda study: tuple(np.where(np.isinf(r), 1.0, (r - 1) / r) for r in study[ratio])


def prevented_fraction(ratio: str) -> Method:
    """1 - ratio. Miettinen (1974), American Journal of Epidemiology 99, 325–332."""

    def method(study: Study) -> Columns:
        estimate, lower, upper = study[ratio]
        return 1 - estimate, 1 - upper, 1 - lower

    return method


def reciprocals(study: Study, difference: str) -> Columns:
    return tuple(1 / (column / study.units) for column in study[difference])


def number_needed(difference: str) -> Method:
    """The reciprocals of a risk difference and its limits. Altman (1998), BMJ 317, 1309–1312."""

    def method(study: Study) -> Columns:
        estimate, first, second = reciprocals(study, difference)
        return estimate, np.minimum(first, second), np.maximum(first, second)

    return method


def confounding(crude: str, adjusted: str) -> Method:
    """The crude estimate over Mantel and Haenszel's. It has no limits."""

    def method(study: Study) -> Columns:
        ratio = study[crude][0] / study[adjusted][0]
        return ratio, np.array([NA]), np.array([NA])

    return method


def _e_value(ratio_from_one: Floats) -> Floats:
    return ratio_from_one + np.sqrt(ratio_from_one * (ratio_from_one - 1))


def e_value(ratio: str) -> Method:
    """The E-value of a ratio, and of its limit nearer to 1 under that limit's name.

    VanderWeele and Ding (2017), Annals of Internal Medicine 167, 268–274. The odds ratio of a
    common outcome enters by its square root.
    """

    def method(study: Study) -> Columns:
        common = study.cells.cases.sum() / study.cells.total.sum() >= _RARE
        estimate, lower, upper = np.sqrt(study[ratio]) if "OR" in ratio and common else study[ratio]
        return (
            _e_value(np.maximum(estimate, 1 / estimate)),
            np.where(estimate >= 1, _e_value(np.maximum(lower, 1)), NA),
            np.where(estimate < 1, _e_value(np.maximum(1 / upper, 1)), NA),
        )

    return method
