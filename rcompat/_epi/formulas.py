"""Every measure by its name in `massoc.detail`: the right method, and epiR's where it differs.

These are the formulas that the releases share. Each release adds its own.
"""

from rcompat._epi import (
    derived,
    edges,
    exact,
    frequencies,
    homogeneity,
    independence,
    mantel_haenszel,
    score,
    wald,
)
from rcompat._epi.study import Formula, Method


def crude(method: Method) -> Method:
    """The method on the table that adds up the strata."""
    return lambda study: method(study.pooled)


def transposed(method: Method) -> Method:
    """epiR reads the table by columns here, and so compares exposure among cases and others."""
    return lambda study: method(study.transposed)


def both_scopes(name: str, formula: Formula) -> dict[str, Formula]:
    """A formula for each stratum and for the crude table. `name` has {} for the scope."""
    pooled = formula._replace(right=crude(formula.right), epir=formula.epir and crude(formula.epir))
    return {name.format("strata"): formula, name.format("crude"): pooled}


def ratio(name: str, right: Method, epir: Method) -> dict[str, Formula]:
    """The same for a ratio, which epiR blanks at 0 and infinity in a stratum but not if crude."""
    return {
        name.format("strata"): Formula(right, edges.blanked(epir)),
        name.format("crude"): Formula(crude(right), crude(epir)),
    }


def odds_ratio_scores(steps: Method) -> dict[str, Formula]:
    """epiR overwrites the strata's score intervals with the one of the crude table."""
    return {
        "OR.strata.score": Formula(score.odds_ratio, crude(steps)),
        "OR.crude.score": Formula(crude(score.odds_ratio), crude(steps)),
    }


def _same_as(name: str) -> Formula:
    return Formula(lambda study: study[name])


def _fraction(right: Method, epir: Method | None = None) -> Formula:
    # A ratio of 1 is found to about 1e-4, which leaves as much in a fraction of 0.
    return Formula(right, epir, noise=lambda study: 1e-4)


def _crude_fraction(ratio: str) -> Formula:
    right = derived.attributable_fraction(ratio)
    return _fraction(right, derived.attributable_fraction_of_finite(ratio))


def _wald_fraction(method: Method) -> Formula:
    return _fraction(edges.closed(method, most=1), method)


def _crude_population_fraction(frequency: str, delta_method: Method) -> Formula:
    by_limits = frequencies.excess_fraction(frequency)
    right = edges.unless_it_misses(by_limits, edges.closed(delta_method, most=1))
    return _fraction(crude(right), crude(by_limits))


def _difference(right: Method, epir: Method | None = None) -> Formula:
    # epiR's search for a score limit stops about 1e-7 from it.
    return Formula(right, epir, noise=lambda study: 1e-6 * study.units)


def _rate_difference(method: Method) -> Formula:
    """Cases with no time at risk leave epiR's limits NaN."""
    return Formula(edges.closed(method), method)


def _common_ratio(method: Method) -> Formula:
    return Formula(edges.spanning(method), method)


def _homogeneity(right: Method, epir: Method | None = None) -> Formula:
    return Formula(right, edges.tail_by_subtraction(epir or right), homogeneity.TEST)


_FREQUENCIES = {
    f"{frequency.__name__}.{row}": Formula(where(frequency))
    for frequency in (frequencies.risk, frequencies.rate, frequencies.odds)
    for row, where in (
        ("exposed", frequencies.in_exposed),
        ("unexposed", frequencies.in_unexposed),
        ("total", frequencies.in_everyone),
    )
}

_RATE_RATIO = edges.closed(exact.rate_ratio, least=0)
_RATIOS = {
    **ratio("RR.{}.wald", edges.spanning(wald.risk_ratio), wald.risk_ratio),
    **ratio("OR.{}.wald", edges.spanning(wald.odds_ratio), wald.odds_ratio),
    **ratio("OR.{}.cfield", score.cornfield, exact.mid_p_odds_ratio),
    **ratio("OR.{}.mle", exact.conditional_odds_ratio, exact.conditional_odds_ratio),
    "IRR.strata.wald": Formula(_RATE_RATIO, edges.blanked(exact.rate_ratio)),
    "IRR.crude.wald": Formula(crude(_RATE_RATIO), crude(exact.rate_ratio_with_open_ends)),
    "RR.mh.wald": _common_ratio(mantel_haenszel.risk_ratio),
    "OR.mh.wald": _common_ratio(mantel_haenszel.odds_ratio),
    "IRR.mh.wald": _common_ratio(mantel_haenszel.rate_ratio),
}

_DIFFERENCES = {
    **both_scopes("ARisk.{}.wald", Formula(wald.risk_difference)),
    **both_scopes(
        "ARisk.{}.score", _difference(score.risk_difference, score.risk_difference_by_halving)
    ),
    **both_scopes("ARate.{}.wald", _rate_difference(wald.rate_difference)),
    **both_scopes("PARisk.{}.wald", Formula(wald.population_risk_difference)),
    **both_scopes("PARisk.{}.piri", Formula(wald.pirikahu)),
    **both_scopes("PARate.{}.wald", _rate_difference(wald.population_rate_difference)),
    "ARisk.mh.wald": _difference(
        mantel_haenszel.risk_difference, mantel_haenszel.risk_difference_with_crossed_cells
    ),
    "ARisk.mh.sato": Formula(mantel_haenszel.risk_difference_sato),
    "ARisk.mh.green": Formula(mantel_haenszel.risk_difference_greenland),
    "ARate.mh.wald": _rate_difference(mantel_haenszel.rate_difference),
}

_NUMBERS_NEEDED = {
    f"NNT.{kind}": Formula(derived.number_needed(f"ARisk.{kind}"), epir(f"ARisk.{kind}"))
    for epir, kinds in (
        (derived.number_needed_across_strata, "strata.wald strata.score"),
        (derived.number_needed, "crude.wald crude.score mh.wald mh.sato"),
        (derived.number_needed_unsorted, "mh.green"),
    )
    for kind in kinds.split()
}

_FRACTIONS = {
    "AFRisk.strata.wald": _fraction(derived.attributable_fraction("RR.strata.wald")),
    "AFRate.strata.wald": _fraction(derived.attributable_fraction("IRR.strata.wald")),
    "AFest.strata.wald": _fraction(derived.attributable_fraction("OR.strata.mle")),
    "AFRisk.crude.wald": _crude_fraction("RR.crude.score"),
    "AFRate.crude.wald": _crude_fraction("IRR.crude.wald"),
    "AFest.crude.wald": _crude_fraction("OR.crude.score"),
    "PAFRisk.strata.wald": _wald_fraction(wald.population_fraction),
    "PAFest.strata.wald": _wald_fraction(wald.population_fraction_from_odds),
    "PAFRisk.crude.wald": _crude_population_fraction("risk", wald.population_fraction),
    "PAFest.crude.wald": _crude_population_fraction("odds", wald.population_fraction_from_odds),
    **both_scopes("PAFRate.{}.wald", _wald_fraction(frequencies.excess_fraction("rate"))),
}

_TESTS = {
    **both_scopes(
        "chi2.{}.uncor", Formula(independence.uncorrected, columns=(*independence.TEST, "phi.coef"))
    ),
    **both_scopes(
        "chi2.{}.fisher",
        Formula(independence.fisher_exact, independence.fisher_halved, independence.TEST),
    ),
    "chi2.strata.yates": Formula(independence.yates, columns=independence.TEST),
    "chi2.crude.yates": Formula(
        crude(independence.yates), crude(independence.pearson), independence.TEST
    ),
    "chi2.mh": Formula(independence.mantel_haenszel, columns=independence.TEST),
    **dict.fromkeys(
        ("wRR.homog", "RR.homog.woolf", "PR.homog.woolf"), _homogeneity(homogeneity.risk_ratios)
    ),
    **dict.fromkeys(("wOR.homog", "OR.homog.woolf"), _homogeneity(homogeneity.odds_ratios)),
    **dict.fromkeys(
        ("bOR.homog", "OR.homog.brday"),
        _homogeneity(homogeneity.breslow_day, homogeneity.breslow_day_or_zero),
    ),
}

# Taylor's limits are Wald's, and a prevalence ratio is computed as a risk ratio is.
_ALIASES = {
    f"{family}.{scope}.{interval}": _same_as(f"RR.{scope}.{interval.replace('taylor', 'wald')}")
    for family, intervals in (("RR", "taylor"), ("PR", "wald taylor score koopman"))
    for scope in ("strata", "crude")
    for interval in intervals.split()
} | {"PR.mh.wald": _same_as("RR.mh.wald")}

_CONFOUNDING = {
    f"{family}.confounding": Formula(derived.confounding(family))
    for family in ("RR", "PR", "IRR", "OR", "ARisk", "ARate")
}

SHARED = {
    **_FREQUENCIES,
    **_RATIOS,
    **_DIFFERENCES,
    **_NUMBERS_NEEDED,
    **_FRACTIONS,
    **_TESTS,
    **_ALIASES,
    **_CONFOUNDING,
}
