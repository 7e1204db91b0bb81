"""Measures with score limits. Each takes the function that finds one table's limits."""

from collections.abc import Callable
from functools import partial

from rcompat._numerics.large_sample import score
from rcompat._r.epir.measures import closed_form
from rcompat._r.epir.study import Columns, Study, by_table

# From the four cells and the normal quantile.
Limits = Callable[[float, float, float, float, float], tuple[float, float]]


def _each(limits: Limits, study: Study) -> Columns:
    return by_table(limits, study.cells.tables(), study.z)


def risk_ratio(study: Study, limits: Limits = score.ratio_limits) -> Columns:
    return closed_form.sample_risk_ratio(study), *_each(limits, study)


def odds_ratio(study: Study, limits: Limits = score.odds_ratio_limits) -> Columns:
    return closed_form.sample_odds_ratio(study), *_each(limits, study)


def cornfield(study: Study) -> Columns:
    return odds_ratio(study, partial(score.odds_ratio_limits, correction=0.5))


def risk_difference(study: Study, limits: Limits = score.difference_limits) -> Columns:
    columns = closed_form.sample_risk_difference(study), *_each(limits, study)
    return tuple(column * study.units for column in columns)
