"""The right method of every measure, under its name in `massoc.detail`."""

from rcompat._r.epir.measures import (
    closed_form,
    conditional,
    derived,
    edges,
    frequencies,
    homogeneity,
    independence,
    mantel_haenszel,
    score_intervals,
)
from rcompat._r.epir.study import Measure, Method, crude


def _same_as(name: str) -> Measure:
    return Measure(lambda study: study[name])


def _fraction(method: Method) -> Measure:
    # epiR finds a ratio of 1 to about 1e-4, which leaves an error of that size in a fraction of 0.
    return Measure(method, noise=lambda study: 1e-4)


def _difference(method: Method) -> Measure:
    # epiR's search for a score limit stops about 1e-7 from it.
    return Measure(method, noise=lambda study: 1e-6 * study.units)


def _limit_by_limit(frequency: str, delta_method: Method) -> Measure:
    by_limits = frequencies.excess_fraction(frequency)
    return _fraction(crude(edges.unless_it_misses(by_limits, edges.closed(delta_method, most=1))))


# Each of these also has a crude form, which is the same method on the sum of the strata.
_BY_STRATUM = {
    "RR.strata.wald": Measure(edges.spanning(closed_form.risk_ratio)),
    "RR.strata.score": Measure(score_intervals.risk_ratio),
    "RR.strata.koopman": Measure(score_intervals.risk_ratio),
    "IRR.strata.wald": Measure(edges.closed(conditional.rate_ratio, least=0)),
    "OR.strata.wald": Measure(edges.spanning(closed_form.odds_ratio)),
    "OR.strata.cfield": Measure(score_intervals.cornfield),
    "OR.strata.score": Measure(score_intervals.odds_ratio),
    "OR.strata.mle": Measure(conditional.odds_ratio),
    "ARisk.strata.wald": Measure(closed_form.risk_difference),
    "ARisk.strata.score": _difference(score_intervals.risk_difference),
    "ARate.strata.wald": Measure(edges.closed(closed_form.rate_difference)),
    "PARisk.strata.wald": Measure(closed_form.population_risk_difference),
    "PARisk.strata.piri": Measure(closed_form.pirikahu),
    "PARate.strata.wald": Measure(edges.closed(closed_form.population_rate_difference)),
    "PAFRate.strata.wald": _fraction(edges.closed(frequencies.excess_fraction("rate"), most=1)),
    "wald.strata.rr": Measure(independence.wald_of_risk_ratio, independence.WALD_TEST),
    "wald.strata.or": Measure(independence.wald_of_odds_ratio, independence.WALD_TEST),
    "wald.strata.irr": Measure(independence.wald_of_rate_ratio, independence.WALD_TEST),
    "chi2.strata.uncor": Measure(independence.uncorrected, (*independence.TEST, "phi.coef")),
    "chi2.strata.yates": Measure(independence.yates, independence.TEST),
    "chi2.strata.fisher": Measure(independence.fisher_exact, independence.TEST),
}

_MEASURES = {
    **_BY_STRATUM,
    **{
        name.replace("strata", "crude"): measure._replace(method=crude(measure.method))
        for name, measure in _BY_STRATUM.items()
    },
    "RR.strata.taylor": _same_as("RR.strata.wald"),
    "RR.crude.taylor": _same_as("RR.crude.wald"),
    "RR.mh.wald": Measure(edges.spanning(mantel_haenszel.risk_ratio)),
    "IRR.mh.wald": Measure(edges.spanning(mantel_haenszel.rate_ratio)),
    "OR.mh.wald": Measure(edges.spanning(mantel_haenszel.odds_ratio)),
    "ARisk.mh.wald": _difference(mantel_haenszel.risk_difference),
    "ARisk.mh.sato": Measure(mantel_haenszel.risk_difference_sato),
    "ARisk.mh.green": Measure(mantel_haenszel.risk_difference_greenland),
    "ARate.mh.wald": Measure(edges.closed(mantel_haenszel.rate_difference)),
    "NNT.strata.wald": Measure(derived.number_needed("ARisk.strata.wald")),
    "NNT.strata.score": Measure(derived.number_needed("ARisk.strata.score")),
    "NNT.crude.wald": Measure(derived.number_needed("ARisk.crude.wald")),
    "NNT.crude.score": Measure(derived.number_needed("ARisk.crude.score")),
    "NNT.mh.wald": Measure(derived.number_needed("ARisk.mh.wald")),
    "NNT.mh.sato": Measure(derived.number_needed("ARisk.mh.sato")),
    "NNT.mh.green": Measure(derived.number_needed("ARisk.mh.green")),
    "AFRisk.strata.wald": _fraction(derived.attributable_fraction("RR.strata.wald")),
    "AFRisk.crude.wald": _fraction(derived.attributable_fraction("RR.crude.score")),
    "AFRate.strata.wald": _fraction(derived.attributable_fraction("IRR.strata.wald")),
    "AFRate.crude.wald": _fraction(derived.attributable_fraction("IRR.crude.wald")),
    "AFest.strata.wald": _fraction(derived.attributable_fraction("OR.strata.mle")),
    "AFest.crude.wald": _fraction(derived.attributable_fraction("OR.crude.score")),
    "PAFRisk.strata.wald": _fraction(edges.closed(closed_form.population_fraction, most=1)),
    "PAFRisk.crude.wald": _limit_by_limit("risk", closed_form.population_fraction),
    "PAFest.strata.wald": _fraction(
        edges.closed(closed_form.population_fraction_from_odds, most=1)
    ),
    "PAFest.crude.wald": _limit_by_limit("odds", closed_form.population_fraction_from_odds),
    "chi2.mh": Measure(independence.mantel_haenszel, independence.TEST),
    **dict.fromkeys(
        ("wRR.homog", "RR.homog.woolf"), Measure(homogeneity.risk_ratios, homogeneity.TEST)
    ),
    **dict.fromkeys(
        ("wOR.homog", "OR.homog.woolf"), Measure(homogeneity.odds_ratios, homogeneity.TEST)
    ),
    **dict.fromkeys(
        ("bOR.homog", "OR.homog.brday"), Measure(homogeneity.breslow_day, homogeneity.TEST)
    ),
    # The rest are printed, but are not in `massoc.detail`.
    "AFest.crude.shown": _fraction(lambda study: study["AFest.crude.wald"]),
    "PAFest.crude.shown": _fraction(lambda study: study["PAFest.crude.wald"]),
    "RR.confounding": Measure(derived.confounding("RR.crude.wald", "RR.mh.wald")),
    "IRR.confounding": Measure(derived.confounding("IRR.crude.wald", "IRR.mh.wald")),
    "OR.confounding": Measure(derived.confounding("OR.crude.wald", "OR.mh.wald")),
    "ARisk.confounding": Measure(derived.confounding("ARisk.crude.wald", "ARisk.mh.wald")),
    "ARate.confounding": Measure(derived.confounding("ARate.crude.wald", "ARate.mh.wald")),
    **{
        f"{frequency.__name__}.{row}": Measure(where(frequency))
        for frequency in (frequencies.risk, frequencies.rate, frequencies.odds)
        for row, where in frequencies.ROWS.items()
    },
}


def measures_for(ratio: str) -> dict[str, Measure]:
    """All measures, for a design whose main ratio is RR, PR, IRR or OR.

    A prevalence ratio (PR) is computed as a risk ratio is. The E-values are of the main ratio.
    """
    prevalence_ratios = {
        name.replace("RR", "PR"): measure._replace(method=_same_as(name).method)
        for name, measure in _MEASURES.items()
        if name.startswith("RR.")
    }
    e_values = {
        f"E.{scope}.wald": Measure(derived.e_value(f"{ratio}.{scope}.wald"))
        for scope in ("strata", "crude", "mh")
    }
    return _MEASURES | prevalence_ratios | e_values
