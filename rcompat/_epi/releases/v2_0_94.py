"""epiR 2.0.94."""

from functools import partial

from rcompat._epi import derived, edges, formulas, independence, score
from rcompat._epi.designs import Design, Grid, Release, Style
from rcompat._epi.releases import parts
from rcompat._epi.releases.parts import adjusted, names, row
from rcompat._epi.study import INTERVAL, Cells, Formula, Method


def _wald_test(right: Method, epir: Method | None = None) -> Formula:
    return Formula(right, edges.tails_by_subtraction(epir or right), independence.WALD_TEST)


def _e_values(family: str) -> dict[str, Formula]:
    return {
        f"E.{scope}.wald": Formula(derived.e_value(f"{family}.{scope}.wald"))
        for scope in ("strata", "crude", "mh")
    }


def _single(stratified: dict[str, Formula]) -> dict[str, Formula]:
    """For a single table, this release reports the crude measures under the strata's names."""
    return stratified | {
        name.replace("crude", "strata"): formula
        for name, formula in stratified.items()
        if ".crude." in name and formula.columns == INTERVAL
    }


def _a_row_lacks_cases(cells: Cells) -> bool:
    """The release stops at the E-value of a ratio that is 0 or infinite in any stratum."""
    return not (cells.a.all() and cells.c.all())


def _a_cell_is_empty(cells: Cells) -> bool:
    return not all(cell.all() for cell in cells)


_FORMULAS = {
    **formulas.SHARED,
    **formulas.ratio("RR.{}.score", score.risk_ratio, score.risk_ratio_in_steps),
    **formulas.ratio(
        "RR.{}.koopman", score.risk_ratio, formulas.transposed(score.risk_ratio_by_uniroot)
    ),
    **formulas.odds_ratio_scores(score.odds_ratio_in_steps),
    **formulas.both_scopes("wald.{}.or", _wald_test(independence.wald_of_odds_ratio)),
    **formulas.both_scopes("wald.{}.irr", _wald_test(independence.wald_of_rate_ratio)),
    "wald.strata.rr": _wald_test(independence.wald_of_risk_ratio),
    "wald.crude.rr": _wald_test(
        formulas.crude(independence.wald_of_risk_ratio),
        formulas.crude(formulas.transposed(independence.wald_of_risk_ratio)),
    ),
}
_RISK_FORMULAS = _FORMULAS | _e_values("RR")
_ODDS_FORMULAS = _FORMULAS | _e_values("OR")

_EXPOSURE = "{e}+", "{e}-", "Total"
_OUTCOME = "{o}+", "{o}-", "Total"
_COUNTS = "   {o}+", "   {o}-", "     Total"
# The cohort designs head the exposure's columns with the outcome's label.
_COHORT_BY_ROWS = Grid(_COUNTS, _OUTCOME)
_BY_ROWS = Grid(("{e}+", "{e}-", "     Total"), _OUTCOME)

_E_VALUE = row("E.strata.wald", "E-value")
_E_VALUES = adjusted("E", "E-value")[:2]
_EFFECTS = (
    "AFRisk.strata.wald PARisk.strata.{wald,piri} {PAFRisk,E}.strata.wald wald.strata.{rr,or}"
)
_STRATIFIED_EFFECTS = (
    "PAFRisk.{strata,crude}.wald E.{strata,crude,mh}.wald wald.{strata,crude}.rr "
    "wald.{strata,crude}.or"
)
_design = partial(Design, no_statistic="-", fails=_a_row_lacks_cases)

_COHORT = _design(
    "RR",
    _single(_RISK_FORMULAS),
    names(
        "RR.strata.{wald,taylor,score,koopman}",
        parts.ODDS_RATIOS,
        parts.DIFFERENCES,
        _EFFECTS,
        parts.TESTS,
    ),
    (
        row("RR.strata.wald", "Inc risk ratio"),
        row("OR.strata.wald", "Inc odds ratio"),
        *parts.risk_effects("Attrib inc risk", "Attrib risk"),
        _E_VALUE,
    ),
    Grid((*_COUNTS, "Inc risk *".rjust(26)), _EXPOSURE),
    _COHORT_BY_ROWS,
    Style(),
)
_STRATIFIED_COHORT = _COHORT._replace(
    formulas=_RISK_FORMULAS,
    detail=names(
        "RR.{strata,crude}.{wald,taylor,score,koopman} RR.mh.wald",
        parts.COHORT_ODDS_RATIOS,
        parts.STRATIFIED_DIFFERENCES,
        "{AFRisk,PARisk}.{strata,crude}.wald PARisk.{strata,crude}.piri",
        _STRATIFIED_EFFECTS,
        parts.STRATIFIED_TESTS,
        "{wRR,wOR,bOR}.homog",
    ),
    rows=(
        *adjusted("RR", "Inc risk ratio"),
        *adjusted("OR", "Inc odds ratio"),
        *adjusted("ARisk", "Attrib inc risk", "Attrib risk"),
        *parts.ADJUSTED_NNT,
        *_E_VALUES,
    ),
    stratified_tests=(*parts.COHORT_HOMOGENEITY, parts.MANTEL_HAENSZEL),
    style=Style(
        blank_lines_after_tab=2,
        misprints={
            (f"Inc odds ratio ({scope})", 3): f"Inc Odds ratio ({scope})"
            for scope in ("crude", "M-H", "crude:M-H")
        },
    ),
)

_RATES = _design(
    "IRR",
    _single(_FORMULAS),
    names("{IRR,ARate,AFRate,PARate,PAFRate}.strata.wald wald.strata.irr", parts.TESTS),
    (
        row("IRR.strata.wald", "Inc rate ratio"),
        *parts.rate_effects("Attrib inc rate", "Attrib rate"),
    ),
    Grid(("   {o}+", "   Time at risk", "Inc rate *".rjust(26)), _EXPOSURE),
    _COHORT_BY_ROWS,
    Style(order=parts.RATE_ORDER),
)
_STRATIFIED_RATES = _RATES._replace(
    formulas=_FORMULAS,
    detail=names(
        "{IRR,ARate}.{strata,crude,mh}.wald {AFRate,PARate,PAFRate}.{strata,crude}.wald",
        "wald.{strata,crude}.irr",
        parts.STRATIFIED_TESTS,
    ),
    rows=(*adjusted("IRR", "Inc rate ratio"), *adjusted("ARate", "Attrib inc rate", "Attrib rate")),
    by_rows=Grid(("   {e}+", "   {e}-"), _OUTCOME),
    style=Style(least_decimals_of_rate_limits=3),
)

_CASE_CONTROL = _design(
    "OR",
    _single(_ODDS_FORMULAS),
    names(parts.ODDS_RATIOS, "{AFest,PAFest,E}.strata.wald", parts.TESTS),
    (
        row(
            "OR.strata.wald",
            "Exposure odds ratio (W)",
            "Exposure odds ratio",
            "Exposures odds ratio (W)",
        ),
        *parts.ODDS_EFFECTS,
        _E_VALUE,
    ),
    Grid((*_COUNTS, "Odds".rjust(20)), ("Exposed +", "Exposed -", "Total")),
    _BY_ROWS,
    Style(after_footnotes=" ", misprints={("Exposure odds ratio (W)", 4): "Exposure ratio"}),
    fails=_a_cell_is_empty,
)
_STRATIFIED_CASE_CONTROL = _CASE_CONTROL._replace(
    formulas=_ODDS_FORMULAS,
    detail=names(
        parts.STRATIFIED_ODDS_RATIOS,
        "{AFest,PAFest}.{strata,crude}.wald E.{strata,crude,mh}.wald",
        parts.STRATIFIED_TESTS,
        "OR.homog.{woolf,brday}",
    ),
    rows=(*adjusted("OR", "Exposure odds ratio"), *parts.CRUDE_ODDS_EFFECTS, *_E_VALUES),
    by_columns=Grid((*_OUTCOME, "Odds".rjust(24)), _EXPOSURE),
    stratified_tests=(parts.ODDS_HOMOGENEITY, parts.MANTEL_HAENSZEL),
)

_SURVEY = _design(
    "PR",
    _single(_RISK_FORMULAS),
    names(
        "PR.strata.{wald,taylor,score,koopman}",
        parts.ODDS_RATIOS,
        parts.DIFFERENCES,
        _EFFECTS,
        parts.TESTS,
    ),
    (
        row("PR.strata.wald", "Prev risk ratio"),
        row("OR.strata.wald", "Prev odds ratio"),
        *parts.risk_effects("Attrib prev", "Attrib prev"),
        _E_VALUE,
    ),
    Grid((*_OUTCOME, "Prev risk *".rjust(25)), _EXPOSURE),
    _BY_ROWS,
    Style(),
)
_STRATIFIED_SURVEY = _SURVEY._replace(
    formulas=_RISK_FORMULAS,
    detail=names(
        "PR.{strata,crude}.{wald,taylor,score,koopman} PR.mh.wald",
        parts.STRATIFIED_ODDS_RATIOS,
        parts.STRATIFIED_DIFFERENCES,
        "AFRisk.{strata,crude}.wald PARisk.{strata,crude}.{wald,piri}",
        _STRATIFIED_EFFECTS,
        parts.STRATIFIED_TESTS,
        "{PR,RR}.homog.woolf OR.homog.{woolf,brday}",
    ),
    rows=(
        *adjusted("PR", "Prev risk ratio"),
        *adjusted("OR", "Prev odds ratio"),
        *adjusted("ARisk", "Attributable prev", "Attrib prev", "Attrib prev"),
        *parts.ADJUSTED_NNT,
        *_E_VALUES,
    ),
    stratified_tests=(parts.PREVALENCE_HOMOGENEITY, parts.ODDS_HOMOGENEITY, parts.MANTEL_HAENSZEL),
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
    takes_labels=True,
)
