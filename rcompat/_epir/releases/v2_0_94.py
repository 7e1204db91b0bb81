"""What changed from epiR 2.0.57 to 2.0.94."""

from rcompat._epir.quirks import faults
from rcompat._epir.releases.designs import EVERY, SINGLE, Change, Grid, Row
from rcompat._epir.releases.v2_0_57 import (
    COHORT_HOMOGENEITY,
    MANTEL_HAENSZEL,
    SURVEY_HOMOGENEITY,
    names,
)
from rcompat._epir.study import Cells


def _a_row_lacks_cases(cells: Cells) -> bool:
    """The release stops at the E-value of a ratio that is 0 or infinite in any stratum."""
    return not (cells.a.all() and cells.c.all())


def _a_cell_is_empty(cells: Cells) -> bool:
    return not all(cell.all() for cell in cells)


_EXPOSURE = "{e}+", "{e}-", "Total"
_OUTCOME = "{o}+", "{o}-", "Total"
_COUNTS = "   {o}+", "   {o}-", "     Total"
_BY_ROWS = Grid(("{e}+", "{e}-", "     Total"), _OUTCOME)
_E_VALUE = Row("E.strata.wald", "E-value")
_E_VALUES = Row("E.crude.wald", "E-value (crude)"), Row("E.mh.wald", "E-value (M-H)")

CHANGES = (
    Change(
        EVERY,
        mended=(
            faults.TRANSPOSED_RISK_RATIO_LADDER,
            faults.ODDS_RATIO_LADDER_NOT_FROM_1,
            faults.NA_FOR_A_BLANK_CORNFIELD,
            faults.MISPLACED_ODDS_LIMIT,
        ),
        faults=(
            faults.RISK_RATIO_LADDER,
            faults.ODDS_RATIO_LADDER,
            faults.TRANSPOSED_KOOPMAN,
            faults.ROUGH_WALD_TESTS,
            faults.TRANSPOSED_CRUDE_WALD_TEST,
        ),
        # The cohort designs head the exposure's columns with the outcome's label.
        settings={
            "indent": "",
            "no_statistic": "-",
            "takes_labels": True,
            "stops_at": _a_row_lacks_cases,
            "by_rows": Grid(_COUNTS, _OUTCOME),
        },
    ),
    Change(SINGLE, settings={"crude_as_strata": True}),
    Change(
        ("cohort.count", "cross.sectional"),
        detail_after={
            "NNT.strata.score": ("AFRisk.strata.wald",),
            "PAFRisk.strata.wald": names("E.strata.wald wald.strata.rr wald.strata.or"),
        },
        rows=(_E_VALUE,),
    ),
    Change(
        ("cohort.count by stratum", "cross.sectional by stratum"),
        detail_after={
            "NNT.mh.green": names("AFRisk.strata.wald AFRisk.crude.wald"),
            "PAFRisk.crude.wald": names(
                "E.strata.wald E.crude.wald E.mh.wald wald.strata.rr wald.crude.rr wald.strata.or "
                "wald.crude.or"
            ),
        },
        rows=_E_VALUES,
    ),
    Change(
        ("cohort.count",),
        detail_after={"RR.strata.score": ("RR.strata.koopman",)},
        rows=(
            Row("OR.strata.wald", "Inc odds ratio"),
            Row("ARisk.strata.wald", "Attrib inc risk *", "Attrib risk in the exposed *"),
            Row(
                "PARisk.strata.wald",
                "Attrib inc risk in population *",
                "Attrib risk in the population *",
            ),
        ),
        settings={"by_columns": Grid((*_COUNTS, "Inc risk *".rjust(26)), _EXPOSURE)},
    ),
    Change(
        ("cohort.count by stratum",),
        detail_after={
            "RR.strata.score": ("RR.strata.koopman",),
            "RR.crude.score": ("RR.crude.koopman",),
            "PARisk.strata.wald": ("PARisk.crude.wald",),
        },
        rows=(
            Row("OR.crude.wald", "Inc odds ratio (crude)"),
            Row("OR.mh.wald", "Inc odds ratio (M-H)"),
            Row("OR.confounding", "Inc odds ratio (crude:M-H)"),
            Row(
                "ARisk.crude.wald",
                "Attrib inc risk (crude) *",
                "Attrib risk in the exposed (crude) *",
            ),
            Row("ARisk.mh.wald", "Attrib inc risk (M-H) *", "Attrib risk in the exposed (M-H) *"),
            Row("ARisk.confounding", "Attrib inc risk (crude:M-H)", "Attrib risk (crude:M-H)"),
        ),
        settings={
            "by_columns": Grid((*_COUNTS, "Inc risk *".rjust(26)), _EXPOSURE),
            "stratified_tests": (*COHORT_HOMOGENEITY, MANTEL_HAENSZEL),
            "misprints": {
                (f"Inc odds ratio ({scope})", 3): f"Inc Odds ratio ({scope})"
                for scope in ("crude", "M-H", "crude:M-H")
            },
        },
    ),
    Change(
        ("cohort.time", "cohort.time by stratum"),
        settings={
            "by_columns": Grid(("   {o}+", "   Time at risk", "Inc rate *".rjust(26)), _EXPOSURE)
        },
    ),
    Change(
        ("cohort.time",),
        detail_after={
            "ARate.strata.wald": ("AFRate.strata.wald",),
            "PAFRate.strata.wald": ("wald.strata.irr",),
        },
        rows=(
            Row("ARate.strata.wald", "Attrib inc rate *", "Attrib rate in the exposed *"),
            Row(
                "PARate.strata.wald",
                "Attrib inc rate in population *",
                "Attrib rate in the population *",
            ),
        ),
    ),
    Change(
        ("cohort.time by stratum",),
        detail_after={
            "ARate.mh.wald": ("AFRate.strata.wald", "AFRate.crude.wald"),
            "PAFRate.crude.wald": ("wald.strata.irr", "wald.crude.irr"),
        },
        rows=(
            Row(
                "ARate.crude.wald",
                "Attrib inc rate (crude) *",
                "Attrib rate in the exposed (crude) *",
            ),
            Row("ARate.mh.wald", "Attrib inc rate (M-H) *", "Attrib rate in the exposed (M-H) *"),
            Row("ARate.confounding", "Attrib inc rate (crude:M-H)", "Attrib rate (crude:M-H)"),
        ),
        settings={"by_rows": Grid(("   {e}+", "   {e}-"), _OUTCOME)},
    ),
    Change(
        ("case.control", "case.control by stratum"),
        settings={"by_rows": _BY_ROWS, "after_footnotes": " ", "stops_at": _a_cell_is_empty},
    ),
    Change(
        ("case.control",),
        detail_after={"PAFest.strata.wald": ("E.strata.wald",)},
        rows=(
            Row(
                "OR.strata.wald",
                "Exposure odds ratio (W)",
                "Exposure odds ratio",
                "Exposures odds ratio (W)",
            ),
            _E_VALUE,
        ),
        settings={
            "by_columns": Grid((*_COUNTS, "Odds".rjust(20)), ("Exposed +", "Exposed -", "Total")),
            "misprints": {("Exposure odds ratio (W)", 4): "Exposure ratio"},
        },
    ),
    Change(
        ("case.control by stratum",),
        detail_after={"PAFest.crude.wald": ("E.strata.wald", "E.crude.wald", "E.mh.wald")},
        rows=(
            Row("OR.crude.wald", "Exposure odds ratio (crude)"),
            Row("OR.mh.wald", "Exposure odds ratio (M-H)"),
            Row("OR.confounding", "Exposure odds ratio (crude:M-H)"),
            *_E_VALUES,
        ),
        settings={"by_columns": Grid((*_OUTCOME, "Odds".rjust(24)), _EXPOSURE)},
    ),
    Change(
        ("cross.sectional", "cross.sectional by stratum"),
        detail_after={"PR.strata.score": ("PR.strata.koopman",)},
        settings={
            "by_columns": Grid((*_OUTCOME, "Prev risk *".rjust(25)), _EXPOSURE),
            "by_rows": _BY_ROWS,
        },
    ),
    Change(
        ("cross.sectional",),
        rows=(
            Row("PR.strata.wald", "Prev risk ratio"),
            Row("OR.strata.wald", "Prev odds ratio"),
            Row("ARisk.strata.wald", "Attrib prev *", "Attrib prev in the exposed *"),
            Row(
                "PARisk.strata.wald",
                "Attrib prev in population *",
                "Attrib prev in the population *",
            ),
        ),
    ),
    Change(
        ("cross.sectional by stratum",),
        detail_after={"PR.crude.score": ("PR.crude.koopman",)},
        rows=(
            Row("PR.crude.wald", "Prev risk ratio (crude)"),
            Row("PR.mh.wald", "Prev risk ratio (M-H)"),
            Row("PR.confounding", "Prev risk ratio (crude:M-H)"),
            Row("OR.crude.wald", "Prev odds ratio (crude)"),
            Row("OR.mh.wald", "Prev odds ratio (M-H)"),
            Row("OR.confounding", "Prev odds ratio (crude:M-H)"),
            Row(
                "ARisk.crude.wald",
                "Attributable prev (crude) *",
                "Attrib prev in the exposed (crude) *",
                "Attrib prev (crude) *",
            ),
            Row(
                "ARisk.mh.wald",
                "Attributable prev (M-H) *",
                "Attrib prev in the exposed (M-H) *",
                "Attrib prev (M-H) *",
            ),
            Row(
                "ARisk.confounding",
                "Attributable prev (crude:M-H)",
                "Attrib prev (crude:M-H)",
                "Attrib prev (crude:M-H)",
            ),
        ),
        settings={"stratified_tests": (*SURVEY_HOMOGENEITY, MANTEL_HAENSZEL), "misprints": {}},
    ),
)
