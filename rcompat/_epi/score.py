"""Measures with score limits: the true roots, and epiR's values."""

import math
from collections.abc import Callable
from functools import partial

from rcompat._epi import score_steps, wald
from rcompat._epi.study import Columns, Study, by_table
from rcompat._numerics import score

Limits = Callable[[float, float, float, float, float], tuple[float, float]]
_Lower = Callable[[float, float, float, float, float], float]


def _ratio_limits(
    lower: _Lower, a: float, b: float, c: float, d: float, z: float
) -> tuple[float, float]:
    if a + b == 0 or c + d == 0:
        return 0.0, math.inf
    inverse = lower(c, d, a, b, z)
    return lower(a, b, c, d, z), 1 / inverse if inverse else math.inf


def _difference_limits(a: float, b: float, c: float, d: float, z: float) -> tuple[float, float]:
    return score.difference_lower(a, b, c, d, z), -score.difference_lower(c, d, a, b, z)


_risk_ratio_limits = partial(_ratio_limits, score.ratio_lower)
_odds_ratio_limits = partial(_ratio_limits, score.odds_ratio_lower)
_cornfield_limits = partial(_ratio_limits, partial(score.odds_ratio_lower, correction=0.5))


def _each(limits: Limits, study: Study) -> Columns:
    return by_table(limits, study.cells.tables(), study.z)


def _or_else(steps: Limits, exact: Limits) -> Limits:
    """epiR's steps, or the true roots where those steps break down and epiR stops."""

    def limits(a: float, b: float, c: float, d: float, z: float) -> tuple[float, float]:
        try:
            return steps(a, b, c, d, z)
        except score_steps.Breakdown:
            return exact(a, b, c, d, z)

    return limits


def risk_ratio(study: Study) -> Columns:
    return wald.sample_risk_ratio(study), *_each(_risk_ratio_limits, study)


def risk_ratio_in_steps(study: Study) -> Columns:
    steps = partial(score_steps.risk_ratio, lower_start=study.conf_level)
    return wald.sample_risk_ratio(study), *_each(_or_else(steps, _risk_ratio_limits), study)


def risk_ratio_by_uniroot(study: Study) -> Columns:
    search = partial(score_steps.risk_ratio_by_uniroot, conf_level=study.conf_level)
    limits = _or_else(search, _risk_ratio_limits)
    return wald.sample_risk_ratio(study), *_each(limits, study)


def odds_ratio(study: Study) -> Columns:
    return wald.sample_odds_ratio(study), *_each(_odds_ratio_limits, study)


def odds_ratio_in_steps(study: Study, near_one: float = 0.0) -> Columns:
    limits = _or_else(partial(score_steps.odds_ratio, near_one=near_one), _odds_ratio_limits)
    return wald.sample_odds_ratio(study), *_each(limits, study)


def cornfield(study: Study) -> Columns:
    return wald.sample_odds_ratio(study), *_each(_cornfield_limits, study)


def _difference(limits: Limits, study: Study) -> Columns:
    columns = wald.sample_risk_difference(study), *_each(limits, study)
    return tuple(column * study.units for column in columns)


def risk_difference(study: Study) -> Columns:
    return _difference(_difference_limits, study)


def risk_difference_by_halving(study: Study) -> Columns:
    return _difference(_or_else(score_steps.risk_difference, _difference_limits), study)
