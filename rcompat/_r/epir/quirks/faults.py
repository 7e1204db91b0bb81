"""epiR's faults by name. Each gives the methods that replace the right ones, by measure.

A release lists the faults that it has. If two name the same measure, the later one holds.
"""

import math
from functools import partial
from typing import TypeAlias

from rcompat._r.epir.measures import (
    closed_form,
    frequencies,
    homogeneity,
    independence,
    mantel_haenszel,
    score_intervals,
)
from rcompat._r.epir.quirks import habits, score_steps
from rcompat._r.epir.study import Columns, Method, Study, crude

Fault: TypeAlias = dict[str, Method]


def _and_crude(name: str, method: Method) -> Fault:
    return {name: method, name.replace("strata", "crude"): crude(method)}


def _ratio(name: str, method: Method) -> Fault:
    """epiR blanks a stratum's ratio of 0 or infinity, but not the crude one."""
    return _and_crude(name, method) | {name: habits.blanked(method)}


def _risk_ratio_ladder(study: Study) -> Columns:
    limits = partial(score_steps.risk_ratio, lower_start=study.conf_level)
    return score_intervals.risk_ratio(study, limits)


def _odds_ratio_ladder(limits: score_intervals.Limits) -> Fault:
    """epiR also overwrites the strata's intervals with that of the crude table."""
    method = crude(partial(score_intervals.odds_ratio, limits=limits))
    return {"OR.strata.score": method, "OR.crude.score": method}


UNDEFINED_AT_ZERO_CELLS: Fault = {
    **_ratio("RR.strata.wald", closed_form.risk_ratio),
    **_ratio("OR.strata.wald", closed_form.odds_ratio),
    "RR.mh.wald": mantel_haenszel.risk_ratio,
    "OR.mh.wald": mantel_haenszel.odds_ratio,
    "IRR.mh.wald": mantel_haenszel.rate_ratio,
    **_and_crude("ARate.strata.wald", closed_form.rate_difference),
    **_and_crude("PARate.strata.wald", closed_form.population_rate_difference),
    "ARate.mh.wald": mantel_haenszel.rate_difference,
    "ARisk.mh.sato": partial(mantel_haenszel.risk_difference_sato, least_variance=-math.inf),
    "AFRisk.crude.wald": habits.attributable_fraction_of_finite("RR.crude.score"),
    "AFRate.crude.wald": habits.attributable_fraction_of_finite("IRR.crude.wald"),
    "AFest.crude.wald": habits.attributable_fraction_of_finite("OR.crude.score"),
    "PAFRisk.strata.wald": closed_form.population_fraction,
    "PAFest.strata.wald": closed_form.population_fraction_from_odds,
}
LIMITS_MAY_MISS_THE_FRACTION: Fault = {
    "PAFRisk.crude.wald": crude(frequencies.excess_fraction("risk")),
    "PAFest.crude.wald": crude(frequencies.excess_fraction("odds")),
    **_and_crude("PAFRate.strata.wald", frequencies.excess_fraction("rate")),
}
LOOSE_CONDITIONAL_ROOTS = _ratio("OR.strata.mle", habits.loose_odds_ratio)
MID_P_FOR_CORNFIELD = _ratio("OR.strata.cfield", habits.mid_p_odds_ratio)
NA_FOR_A_BLANK_CORNFIELD: Fault = {"OR.strata.cfield": habits.mid_p_odds_ratio_of_one_table}
RATE_RATIO_BY_QF: Fault = {
    "IRR.strata.wald": habits.blanked(habits.rate_ratio_by_qf),
    "IRR.crude.wald": crude(habits.rate_ratio_with_open_ends),
}
RISK_RATIO_LADDER = _ratio("RR.strata.score", _risk_ratio_ladder)
TRANSPOSED_RISK_RATIO_LADDER = _ratio("RR.strata.score", habits.transposed(_risk_ratio_ladder))
_koopman = partial(score_intervals.risk_ratio, limits=score_steps.koopman)
LOOSE_KOOPMAN = _ratio("RR.strata.koopman", _koopman)
TRANSPOSED_KOOPMAN = _ratio("RR.strata.koopman", habits.transposed(_koopman))
ODDS_RATIO_LADDER = _odds_ratio_ladder(score_steps.odds_ratio)
ODDS_RATIO_LADDER_NOT_FROM_1 = _odds_ratio_ladder(score_steps.odds_ratio_unless_from_one)
HALVED_RISK_DIFFERENCE = _and_crude(
    "ARisk.strata.score",
    partial(score_intervals.risk_difference, limits=score_steps.risk_difference),
)
CROSSED_CELLS_IN_VARIANCE: Fault = {"ARisk.mh.wald": habits.risk_difference_with_crossed_cells}
MIXED_UP_NUMBERS_NEEDED: Fault = {
    "NNT.strata.wald": habits.number_needed_across_strata("ARisk.strata.wald"),
    "NNT.strata.score": habits.number_needed_across_strata("ARisk.strata.score"),
    "NNT.mh.green": habits.number_needed_unsorted("ARisk.mh.green"),
}
MISPLACED_ODDS_LIMIT: Fault = {"odds.exposed": habits.exposed_odds_with_total_limit}
SHARES_SHOWN_AS_PER_CENT: Fault = {
    "AFest.crude.shown": habits.hundredth("AFest.crude.wald"),
    "PAFest.crude.shown": habits.hundredth("PAFest.crude.wald"),
}
HALVED_FISHER_P_VALUE = _and_crude("chi2.strata.fisher", habits.halved_fisher_p_value)
UNCORRECTED_CRUDE_YATES: Fault = {"chi2.crude.yates": crude(independence.pearson)}
ROUGH_HOMOGENEITY: Fault = {
    name: habits.tail_by_subtraction(method)
    for method, names in (
        (homogeneity.risk_ratios, ("wRR.homog", "RR.homog.woolf")),
        (homogeneity.odds_ratios, ("wOR.homog", "OR.homog.woolf")),
        (habits.breslow_day_or_zero, ("bOR.homog", "OR.homog.brday")),
    )
    for name in names
}
ROUGH_WALD_TESTS: Fault = {
    **_and_crude("wald.strata.rr", habits.tails_by_subtraction(independence.wald_of_risk_ratio)),
    **_and_crude("wald.strata.or", habits.tails_by_subtraction(independence.wald_of_odds_ratio)),
    **_and_crude("wald.strata.irr", habits.tails_by_subtraction(independence.wald_of_rate_ratio)),
}
TRANSPOSED_CRUDE_WALD_TEST: Fault = {
    "wald.crude.rr": crude(habits.transposed(ROUGH_WALD_TESTS["wald.strata.rr"]))
}
