"""epiR 2.0.57, the earliest release that rcompat matches, described in full."""

from dataclasses import replace

from rcompat._r.epir.quirks import faults
from rcompat._r.epir.releases.designs import Design, Grid, PrintedTest, Row


def names(text: str) -> tuple[str, ...]:
    return tuple(text.split())


_FAULTS = (
    faults.UNDEFINED_AT_ZERO_CELLS,
    faults.LIMITS_MAY_MISS_THE_FRACTION,
    faults.LOOSE_CONDITIONAL_ROOTS,
    faults.MID_P_FOR_CORNFIELD,
    faults.RATE_RATIO_BY_QF,
    faults.TRANSPOSED_RISK_RATIO_LADDER,
    faults.ODDS_RATIO_LADDER_NOT_FROM_1,
    faults.HALVED_RISK_DIFFERENCE,
    faults.CROSSED_CELLS_IN_VARIANCE,
    faults.MIXED_UP_NUMBERS_NEEDED,
    faults.HALVED_FISHER_P_VALUE,
    faults.UNCORRECTED_CRUDE_YATES,
    faults.ROUGH_HOMOGENEITY,
)
_ONE_TABLE_FAULTS = *_FAULTS, faults.NA_FOR_A_BLANK_CORNFIELD

_ODDS_RATIOS = names("OR.strata.wald OR.strata.cfield OR.strata.score OR.strata.mle")
_DIFFERENCES = names("ARisk.strata.wald ARisk.strata.score NNT.strata.wald NNT.strata.score")
_TESTS = names("chi2.strata.uncor chi2.strata.yates chi2.strata.fisher chi2.correction")
_CRUDE_TESTS = names("chi2.crude.uncor chi2.crude.yates chi2.crude.fisher chi2.mh")
_CRUDE_ODDS_RATIOS = names("OR.crude.wald OR.crude.cfield OR.crude.score OR.crude.mle OR.mh.wald")
_STRATIFIED_EFFECTS = names(
    "ARisk.strata.wald ARisk.strata.score ARisk.crude.wald ARisk.crude.score ARisk.mh.wald "
    "ARisk.mh.sato ARisk.mh.green NNT.strata.wald NNT.strata.score NNT.crude.wald "
    "NNT.crude.score NNT.mh.wald NNT.mh.sato NNT.mh.green PARisk.strata.wald "
    "PARisk.strata.piri PARisk.crude.wald PARisk.crude.piri AFRisk.strata.wald "
    "AFRisk.crude.wald PAFRisk.strata.wald PAFRisk.crude.wald"
)

_ODDS_RATIO = Row("OR.strata.wald", "Odds ratio")
_NUMBER_NEEDED = Row("NNT.strata.wald", "NNTB NNTH")
_EXPOSED_FRACTION = Row(
    "AFRisk.strata.wald", "Attrib fraction in exposed (%)", "Attrib fraction in the exposed (%)"
)
_POPULATION_FRACTION = Row(
    "PAFRisk.strata.wald",
    "Attrib fraction in population (%)",
    "Attrib fraction in the population (%)",
)
_ADJUSTED_ODDS_RATIO = (
    Row("OR.crude.wald", "Odds ratio (crude)"),
    Row("OR.mh.wald", "Odds ratio (M-H)"),
    Row("OR.confounding", "Odds ratio (crude:M-H)"),
)
_ADJUSTED_NUMBER_NEEDED = (
    Row("NNT.crude.wald", "NNTB NNTH (crude)"),
    Row("NNT.mh.wald", "NNTB NNTH (M-H)"),
)

EXPOSURE = "Exposed +", "Exposed -", "Total"
COUNTS = "   Outcome +", "   Outcome -", "     Total"
_BY_ROWS = Grid(("   Exposed +", "   Exposed -", "     Total"), ("Outcome +", "Outcome -", "Total"))

COHORT_HOMOGENEITY = (
    PrintedTest("M-H test of homogeneity of IRRs:", "wRR.homog"),
    PrintedTest("M-H test of homogeneity of ORs:", "wOR.homog"),
)
ODDS_HOMOGENEITY = PrintedTest("Woolf test of homogeneity of ORs:", "OR.homog.woolf")
SURVEY_HOMOGENEITY = (
    PrintedTest("Woolf test of homogeneity of PRs:", "PR.homog.woolf"),
    ODDS_HOMOGENEITY,
)
MANTEL_HAENSZEL = PrintedTest("Test that M-H adjusted OR = 1: ", "chi2.mh", "p.value.2s")
# Up to 2.0.78, epiR prints half the p-value of the two-sided test that the line names.
HALVED_MANTEL_HAENSZEL = MANTEL_HAENSZEL._replace(p_value="p.value.1s")

_COHORT = Design(
    ratio="RR",
    detail=names("RR.strata.wald RR.strata.taylor RR.strata.score")
    + _ODDS_RATIOS
    + _DIFFERENCES
    + names("AFRisk.strata.wald PARisk.strata.wald PARisk.strata.piri PAFRisk.strata.wald")
    + _TESTS,
    rows=(
        Row("RR.strata.wald", "Inc risk ratio"),
        _ODDS_RATIO,
        Row("ARisk.strata.wald", "Attrib risk *", "Attrib risk in the exposed *"),
        _NUMBER_NEEDED,
        _EXPOSED_FRACTION,
        Row("PARisk.strata.wald", "Attrib risk in population *", "Attrib risk in the population *"),
        _POPULATION_FRACTION,
    ),
    faults=_ONE_TABLE_FAULTS,
    by_columns=Grid((*COUNTS, "Inc risk *".rjust(26)), EXPOSURE),
    by_rows=_BY_ROWS,
)
_STRATIFIED_COHORT = replace(
    _COHORT,
    detail=names(
        "RR.strata.wald RR.strata.taylor RR.strata.score RR.crude.wald RR.crude.taylor "
        "RR.crude.score RR.mh.wald OR.strata.wald OR.strata.cfield OR.strata.score "
        "OR.strata.mle OR.crude.wald OR.crude.score OR.crude.cfield OR.crude.mle OR.mh.wald"
    )
    + _STRATIFIED_EFFECTS
    + _TESTS
    + _CRUDE_TESTS
    + names("wRR.homog wOR.homog bOR.homog"),
    rows=(
        Row("RR.crude.wald", "Inc risk ratio (crude)"),
        Row("RR.mh.wald", "Inc risk ratio (M-H)"),
        Row("RR.confounding", "Inc risk ratio (crude:M-H)"),
        *_ADJUSTED_ODDS_RATIO,
        Row("ARisk.crude.wald", "Attrib risk (crude) *", "Attrib risk in the exposed (crude) *"),
        Row("ARisk.mh.wald", "Attrib risk (M-H) *", "Attrib risk in the exposed (M-H) *"),
        Row("ARisk.confounding", "Attrib risk (crude:M-H)"),
        *_ADJUSTED_NUMBER_NEEDED,
    ),
    faults=_FAULTS,
    stratified_tests=(*COHORT_HOMOGENEITY, HALVED_MANTEL_HAENSZEL),
    blank_lines_after_tab=2,
)
_RATES = Design(
    ratio="IRR",
    detail=names(
        "IRR.strata.wald ARate.strata.wald PARate.strata.wald AFRate.strata.wald "
        "PAFRate.strata.wald"
    )
    + _TESTS,
    rows=(
        Row("IRR.strata.wald", "Inc rate ratio"),
        Row("ARate.strata.wald", "Attrib rate *", "Attrib rate in the exposed *"),
        Row("PARate.strata.wald", "Attrib rate in population *", "Attrib rate in the population *"),
        Row(
            "AFRate.strata.wald",
            "Attrib fraction in exposed (%)",
            "Attrib fraction in the exposed (%)",
        ),
        Row(
            "PAFRate.strata.wald",
            "Attrib fraction in population (%)",
            "Attrib fraction in the population (%)",
        ),
    ),
    faults=_FAULTS,
    by_columns=Grid(("   Outcome +", "   Time at risk", "Inc rate *".rjust(26)), EXPOSURE),
    by_rows=_BY_ROWS._replace(rows=("Outcome +", "Time at risk", "Total")),
    printed_order=(0, 1, 3, 2, 4),
)
_STRATIFIED_RATES = replace(
    _RATES,
    detail=names(
        "IRR.strata.wald IRR.crude.wald IRR.mh.wald ARate.strata.wald ARate.crude.wald "
        "ARate.mh.wald PARate.strata.wald PARate.crude.wald AFRate.strata.wald "
        "AFRate.crude.wald PAFRate.strata.wald PAFRate.crude.wald"
    )
    + _TESTS
    + _CRUDE_TESTS,
    rows=(
        Row("IRR.crude.wald", "Inc rate ratio (crude)"),
        Row("IRR.mh.wald", "Inc rate ratio (M-H)"),
        Row("IRR.confounding", "Inc rate ratio (crude:M-H)"),
        Row("ARate.crude.wald", "Attrib rate (crude) *", "Attrib rate in the exposed (crude) *"),
        Row("ARate.mh.wald", "Attrib rate (M-H) *", "Attrib rate in the exposed (M-H) *"),
        Row("ARate.confounding", "Attrib rate (crude:M-H)"),
    ),
    printed_order=(),
    least_decimals_of_rate_limits=3,
)
_CASE_CONTROL = Design(
    ratio="OR",
    detail=_ODDS_RATIOS + names("AFest.strata.wald PAFest.strata.wald") + _TESTS,
    rows=(
        Row("OR.strata.wald", "Odds ratio (W)", "Odds ratio"),
        Row(
            "AFest.strata.wald",
            "Attrib fraction (est) in exposed (%)",
            "Attrib fraction (est) in the exposed (%)",
        ),
        Row(
            "PAFest.strata.wald",
            "Attrib fraction (est) in population (%)",
            "Attrib fraction (est) in the population (%)",
        ),
    ),
    faults=(*_ONE_TABLE_FAULTS, faults.MISPLACED_ODDS_LIMIT),
    by_columns=Grid((*COUNTS, "Odds".rjust(26)), EXPOSURE),
    by_rows=_BY_ROWS,
)
# The release stops before it prints this design, so its printout has none of the others' faults.
_STRATIFIED_CASE_CONTROL = replace(
    _CASE_CONTROL,
    detail=_ODDS_RATIOS
    + _CRUDE_ODDS_RATIOS
    + names("AFest.strata.wald AFest.crude.wald PAFest.strata.wald PAFest.crude.wald")
    + _TESTS
    + _CRUDE_TESTS
    + names("OR.homog.woolf OR.homog.brday"),
    rows=(
        *_ADJUSTED_ODDS_RATIO,
        Row(
            "AFest.crude.shown",
            "Attrib fraction (est) in exposed (crude %)",
            "Attrib fraction (est) in the exposed (%)",
        ),
        Row(
            "PAFest.crude.shown",
            "Attrib fraction (est) in population (crude %) *",
            "Attrib fraction (est) in the population (%) *",
        ),
    ),
    faults=_FAULTS,
    stratified_tests=(ODDS_HOMOGENEITY, MANTEL_HAENSZEL),
)
_SURVEY = Design(
    ratio="PR",
    detail=names("PR.strata.wald PR.strata.taylor PR.strata.score")
    + _ODDS_RATIOS
    + _DIFFERENCES
    + names("PARisk.strata.wald PARisk.strata.piri AFRisk.strata.wald PAFRisk.strata.wald")
    + _TESTS,
    rows=(
        Row("PR.strata.wald", "Prevalence ratio"),
        _ODDS_RATIO,
        Row("ARisk.strata.wald", "Attrib prevalence *", "Attrib prevalence in the exposed *"),
        _NUMBER_NEEDED,
        _EXPOSED_FRACTION,
        Row(
            "PARisk.strata.wald",
            "Attrib prevalence in population *",
            "Attrib prevalence in the population *",
        ),
        _POPULATION_FRACTION,
    ),
    faults=_ONE_TABLE_FAULTS,
    by_columns=Grid((*COUNTS, "Prevalence *".rjust(26)), EXPOSURE),
    by_rows=_BY_ROWS,
)
_STRATIFIED_SURVEY = replace(
    _SURVEY,
    detail=names(
        "PR.strata.wald PR.strata.taylor PR.strata.score PR.crude.wald PR.crude.taylor "
        "PR.crude.score PR.mh.wald"
    )
    + _ODDS_RATIOS
    + _CRUDE_ODDS_RATIOS
    + _STRATIFIED_EFFECTS
    + _TESTS
    + _CRUDE_TESTS
    + names("PR.homog.woolf RR.homog.woolf OR.homog.woolf OR.homog.brday"),
    rows=(
        Row("PR.crude.wald", "Prevalence ratio (crude)", "", "Inc risk ratio (crude)"),
        Row("PR.mh.wald", "Prevalence ratio (M-H)", "", "Inc risk ratio (M-H)"),
        Row("PR.confounding", "Prevalence ratio (crude:M-H)", "", "Inc risk ratio (crude:M-H)"),
        *_ADJUSTED_ODDS_RATIO,
        Row(
            "ARisk.crude.wald",
            "Attributable prevalence (crude) *",
            "Atributable prevalence in the exposed (crude) *",
            "Attrib risk (crude) *",
        ),
        Row(
            "ARisk.mh.wald",
            "Attributable prevalence (M-H) *",
            "Atributable prevalence in the exposed (M-H) *",
            "Attrib risk (M-H) *",
        ),
        Row(
            "ARisk.confounding",
            "Attributable prevalence (crude:M-H)",
            "Atributable prevalence (crude:M-H)",
            "Attrib risk (crude:M-H)",
        ),
        *_ADJUSTED_NUMBER_NEEDED,
    ),
    faults=_FAULTS,
    stratified_tests=(*SURVEY_HOMOGENEITY, HALVED_MANTEL_HAENSZEL),
    misprints={
        ("Prevalence ratio (crude:M-H)", digits): "Inc risk ratio (crude:M-H)".ljust(width)
        for digits, width in ((2, 47), (3, 48), (4, 48))
    },
)

DESIGNS = {
    "cohort.count": _COHORT,
    "cohort.count by stratum": _STRATIFIED_COHORT,
    "cohort.time": _RATES,
    "cohort.time by stratum": _STRATIFIED_RATES,
    "case.control": _CASE_CONTROL,
    "case.control by stratum": _STRATIFIED_CASE_CONTROL,
    "cross.sectional": _SURVEY,
    "cross.sectional by stratum": _STRATIFIED_SURVEY,
}
