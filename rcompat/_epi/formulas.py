"""Every measure by its name in `massoc.detail`: the right method, and epiR's where it differs."""

import numpy as np

from rcompat._epi import exact, frequencies, independence, score, wald
from rcompat._epi.study import Columns, Formula, Method, Study


def _ratio(right: Method, epir: Method | None = None) -> Formula:
    """epiR blanks a ratio of 0 or infinity, limits and all."""

    def blanked(study: Study) -> Columns:
        columns = (epir or right)(study)
        defined = np.isfinite(columns[0]) & (columns[0] != 0)
        return tuple(np.where(defined, column, np.nan) for column in columns)

    return Formula(right, blanked)


def _same_as(name: str) -> Formula:
    return Formula(lambda study: study[name])


def _attributable_fraction(ratio: str) -> Formula:
    """(ratio - 1) / ratio, for the estimate and each limit."""
    return Formula(
        lambda study: tuple(np.where(np.isinf(r), 1.0, (r - 1) / r) for r in study[ratio])
    )


def _number_needed(difference: str) -> Formula:
    """The reciprocals of a risk difference and its limits. Altman (1998), BMJ 317, 1309–1312."""

    def method(study: Study) -> Columns:
        estimate, first, second = (1 / (column / study.units) for column in study[difference])
        return estimate, np.minimum(first, second), np.maximum(first, second)

    return Formula(method)


def _population_rate_fraction(study: Study) -> Columns:
    return frequencies.excess_fraction(study["rate.total"], study["rate.unexposed"])


_ROW_FREQUENCIES = {
    f"{frequency.__name__}.{row}": Formula(where(frequency))
    for frequency in (frequencies.risk, frequencies.rate, frequencies.odds)
    for row, where in (
        ("exposed", frequencies.in_exposed),
        ("unexposed", frequencies.in_unexposed),
        ("total", frequencies.in_everyone),
    )
}

FORMULAS = _ROW_FREQUENCIES | {
    "odds.exposed": Formula(
        frequencies.in_exposed(frequencies.odds), frequencies.exposed_odds_with_total_limit
    ),
    "RR.strata.wald": _ratio(wald.risk_ratio),
    "RR.strata.taylor": _same_as("RR.strata.wald"),
    "RR.strata.score": _ratio(score.risk_ratio, score.risk_ratio_transposed),
    "PR.strata.wald": _same_as("RR.strata.wald"),
    "PR.strata.taylor": _same_as("RR.strata.taylor"),
    "PR.strata.score": _same_as("RR.strata.score"),
    "IRR.strata.wald": _ratio(exact.rate_ratio),
    "OR.strata.wald": _ratio(wald.odds_ratio),
    "OR.strata.cfield": _ratio(score.cornfield, exact.mid_p_odds_ratio),
    "OR.strata.score": Formula(score.odds_ratio, score.odds_ratio_in_steps),
    "OR.strata.mle": _ratio(exact.conditional_odds_ratio),
    "ARisk.strata.wald": Formula(wald.risk_difference),
    "ARisk.strata.score": Formula(score.risk_difference, score.risk_difference_by_halving),
    "ARate.strata.wald": Formula(wald.rate_difference),
    "NNT.strata.wald": _number_needed("ARisk.strata.wald"),
    "NNT.strata.score": _number_needed("ARisk.strata.score"),
    "AFRisk.strata.wald": _attributable_fraction("RR.strata.wald"),
    "AFRate.strata.wald": _attributable_fraction("IRR.strata.wald"),
    "AFest.strata.wald": _attributable_fraction("OR.strata.mle"),
    "PARisk.strata.wald": Formula(wald.population_risk_difference),
    "PARisk.strata.piri": Formula(wald.pirikahu),
    "PARate.strata.wald": Formula(wald.population_rate_difference),
    "PAFRisk.strata.wald": Formula(wald.population_fraction),
    "PAFRate.strata.wald": Formula(_population_rate_fraction),
    "PAFest.strata.wald": Formula(wald.population_fraction_from_odds),
    "chi2.strata.uncor": Formula(
        independence.uncorrected, columns=(*independence.TEST, "phi.coef")
    ),
    "chi2.strata.yates": Formula(independence.yates, columns=independence.TEST),
    "chi2.strata.fisher": Formula(
        independence.fisher_exact, independence.fisher_halved, independence.TEST
    ),
}
