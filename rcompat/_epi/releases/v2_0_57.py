"""epiR 2.0.57."""

import math

from rcompat._epi import edges, exact, formulas, frequencies, score
from rcompat._epi.designs import Design, Grid, Release, Style
from rcompat._epi.releases import parts
from rcompat._epi.releases.parts import adjusted, names, row
from rcompat._epi.study import Columns, Formula, Study
from rcompat._text.numbers import NA

_FORMULAS = {
    **formulas.SHARED,
    **formulas.ratio(
        "RR.{}.score", score.risk_ratio, formulas.transposed(score.risk_ratio_in_steps)
    ),
    **formulas.odds_ratio_scores(score.odds_ratio_in_steps),
}


def _cornfield_of_one_table(study: Study) -> Columns:
    """Under 500 subjects, a blank interval prints as NA and not as NaN."""
    blank = NA if study.cells.total[0] < 500 else math.nan
    return edges.blanked(exact.mid_p_odds_ratio, blank)(study)


_SINGLE = _FORMULAS | {"OR.strata.cfield": Formula(score.cornfield, _cornfield_of_one_table)}
_MISPLACED_LIMIT = _FORMULAS["odds.exposed"]._replace(
    epir=frequencies.exposed_odds_with_total_limit
)

_EXPOSURE = "Exposed +", "Exposed -", "Total"
_COUNTS = "   Outcome +", "   Outcome -", "     Total"
_BY_ROWS = Grid(("   Exposed +", "   Exposed -", "     Total"), ("Outcome +", "Outcome -", "Total"))
_STYLE = Style(indent=" ")
# This release prints half the p-value of the two-sided test that the line names.
_HALVED_MANTEL_HAENSZEL = parts.MANTEL_HAENSZEL._replace(p_value="p.value.1s")

_COHORT = Design(
    "RR",
    _SINGLE,
    names(
        "RR.strata.{wald,taylor,score}",
        parts.ODDS_RATIOS,
        parts.DIFFERENCES,
        "AFRisk.strata.wald PARisk.strata.{wald,piri} PAFRisk.strata.wald",
        parts.TESTS,
    ),
    (
        row("RR.strata.wald", "Inc risk ratio"),
        row("OR.strata.wald", "Odds ratio"),
        *parts.risk_effects("Attrib risk", "Attrib risk"),
    ),
    Grid((*_COUNTS, "Inc risk *".rjust(26)), _EXPOSURE),
    _BY_ROWS,
    _STYLE,
)
_STRATIFIED_COHORT = _COHORT._replace(
    formulas=_FORMULAS,
    detail=names(
        "RR.{strata,crude}.{wald,taylor,score} RR.mh.wald",
        parts.COHORT_ODDS_RATIOS,
        parts.STRATIFIED_DIFFERENCES,
        "PARisk.{strata,crude}.{wald,piri} {AFRisk,PAFRisk}.{strata,crude}.wald",
        parts.STRATIFIED_TESTS,
        "{wRR,wOR,bOR}.homog",
    ),
    rows=(
        *adjusted("RR", "Inc risk ratio"),
        *adjusted("OR", "Odds ratio"),
        *adjusted("ARisk", "Attrib risk"),
        *parts.ADJUSTED_NNT,
    ),
    stratified_tests=(*parts.COHORT_HOMOGENEITY, _HALVED_MANTEL_HAENSZEL),
    style=_STYLE._replace(blank_lines_after_tab=2),
)

_RATES = Design(
    "IRR",
    _FORMULAS,
    names("{IRR,ARate,PARate,AFRate,PAFRate}.strata.wald", parts.TESTS),
    (row("IRR.strata.wald", "Inc rate ratio"), *parts.rate_effects("Attrib rate", "Attrib rate")),
    Grid(("   Outcome +", "   Time at risk", "Inc rate *".rjust(26)), _EXPOSURE),
    _BY_ROWS._replace(rows=("Outcome +", "Time at risk", "Total")),
    _STYLE._replace(order=parts.RATE_ORDER),
)
_STRATIFIED_RATES = _RATES._replace(
    detail=names(
        "{IRR,ARate}.{strata,crude,mh}.wald {PARate,AFRate,PAFRate}.{strata,crude}.wald",
        parts.STRATIFIED_TESTS,
    ),
    rows=(*adjusted("IRR", "Inc rate ratio"), *adjusted("ARate", "Attrib rate")),
    style=_STYLE._replace(least_decimals_of_rate_limits=3),
)

_CASE_CONTROL = Design(
    "OR",
    _SINGLE | {"odds.exposed": _MISPLACED_LIMIT},
    names(parts.ODDS_RATIOS, "{AFest,PAFest}.strata.wald", parts.TESTS),
    (row("OR.strata.wald", "Odds ratio (W)", "Odds ratio"), *parts.ODDS_EFFECTS),
    Grid((*_COUNTS, "Odds".rjust(26)), _EXPOSURE),
    _BY_ROWS,
    _STYLE,
)
# The release stops before it prints this design, so the faults of its printouts don't carry over.
_STRATIFIED_CASE_CONTROL = _CASE_CONTROL._replace(
    formulas=_FORMULAS,
    detail=names(
        parts.STRATIFIED_ODDS_RATIOS,
        "{AFest,PAFest}.{strata,crude}.wald",
        parts.STRATIFIED_TESTS,
        "OR.homog.{woolf,brday}",
    ),
    rows=(*adjusted("OR", "Odds ratio"), *parts.CRUDE_ODDS_EFFECTS),
    stratified_tests=(parts.ODDS_HOMOGENEITY, parts.MANTEL_HAENSZEL),
)

_SURVEY = Design(
    "PR",
    _SINGLE,
    names(
        "PR.strata.{wald,taylor,score}",
        parts.ODDS_RATIOS,
        parts.DIFFERENCES,
        "PARisk.strata.{wald,piri} {AFRisk,PAFRisk}.strata.wald",
        parts.TESTS,
    ),
    (
        row("PR.strata.wald", "Prevalence ratio"),
        row("OR.strata.wald", "Odds ratio"),
        *parts.risk_effects("Attrib prevalence", "Attrib prevalence"),
    ),
    Grid((*_COUNTS, "Prevalence *".rjust(26)), _EXPOSURE),
    _BY_ROWS,
    _STYLE,
)
_STRATIFIED_SURVEY = _SURVEY._replace(
    formulas=_FORMULAS,
    detail=names(
        "PR.{strata,crude}.{wald,taylor,score} PR.mh.wald",
        parts.STRATIFIED_ODDS_RATIOS,
        parts.STRATIFIED_DIFFERENCES,
        "PARisk.{strata,crude}.{wald,piri} {AFRisk,PAFRisk}.{strata,crude}.wald",
        parts.STRATIFIED_TESTS,
        "{PR,RR}.homog.woolf OR.homog.{woolf,brday}",
    ),
    rows=(
        *adjusted("PR", "Prevalence ratio", explained="Inc risk ratio"),
        *adjusted("OR", "Odds ratio"),
        *adjusted("ARisk", "Attributable prevalence", "Atributable prevalence", "Attrib risk"),
        *parts.ADJUSTED_NNT,
    ),
    stratified_tests=(
        parts.PREVALENCE_HOMOGENEITY,
        parts.ODDS_HOMOGENEITY,
        _HALVED_MANTEL_HAENSZEL,
    ),
    style=_STYLE._replace(
        misprints={
            ("Prevalence ratio (crude:M-H)", digits): "Inc risk ratio (crude:M-H)".ljust(width)
            for digits, width in ((2, 47), (3, 48), (4, 48))
        }
    ),
)

RELEASE = Release(
    single={
        "cohort.count": _COHORT,
        "cohort.time": _RATES,
        "case.control": _CASE_CONTROL,
        "cross.sectional": _SURVEY,
    },
    stratified={
        "cohort.count": _STRATIFIED_COHORT,
        "cohort.time": _STRATIFIED_RATES,
        "case.control": _STRATIFIED_CASE_CONTROL,
        "cross.sectional": _STRATIFIED_SURVEY,
    },
    takes_labels=False,
)
