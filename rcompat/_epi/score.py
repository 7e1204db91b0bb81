"""Measures with score limits: the true roots, and epiR's values."""

from collections.abc import Callable

from rcompat._epi import score_steps, wald
from rcompat._epi.study import Columns, Study, by_table
from rcompat._numerics import score

Limits = Callable[..., tuple[float, float]]


def _each(limits: Limits, study: Study, *options: float) -> Columns:
    return by_table(limits, study.cells.tables(), study.z, *options)


def risk_ratio(study: Study) -> Columns:
    return wald.sample_risk_ratio(study), *_each(score.ratio_limits, study)


def risk_ratio_in_steps(study: Study) -> Columns:
    return wald.sample_risk_ratio(study), *_each(score_steps.risk_ratio, study, study.conf_level)


def risk_ratio_by_uniroot(study: Study) -> Columns:
    return wald.sample_risk_ratio(study), *_each(score_steps.koopman, study)


def odds_ratio(study: Study) -> Columns:
    return wald.sample_odds_ratio(study), *_each(score.odds_ratio_limits, study)


def odds_ratio_in_steps(study: Study) -> Columns:
    return wald.sample_odds_ratio(study), *_each(score_steps.odds_ratio, study)


def cornfield(study: Study) -> Columns:
    return wald.sample_odds_ratio(study), *_each(score.odds_ratio_limits, study, 0.5)


def _difference(limits: Limits, study: Study) -> Columns:
    columns = wald.sample_risk_difference(study), *_each(limits, study)
    return tuple(column * study.units for column in columns)


def risk_difference(study: Study) -> Columns:
    return _difference(score.difference_limits, study)


def risk_difference_by_halving(study: Study) -> Columns:
    return _difference(score_steps.risk_difference, study)
