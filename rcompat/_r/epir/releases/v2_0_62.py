"""epiR 2.0.62 names its measures by incidence, prevalence or exposure."""

from rcompat._r.epir.releases.designs import Change, Grid, Row
from rcompat._r.epir.releases.v2_0_57 import COUNTS, EXPOSURE

_PREVALENCES = Grid((*COUNTS, "Prev risk *".rjust(25)), EXPOSURE)

CHANGES = (
    Change(
        ("cohort.count",),
        rows=(
            Row("OR.strata.wald", "Inc odds ratio"),
            Row("ARisk.strata.wald", "Attrib inc risk *", "Attrib risk in the exposed *"),
            Row(
                "PARisk.strata.wald",
                "Attrib inc risk in population *",
                "Attrib risk in the population *",
            ),
        ),
    ),
    Change(
        ("cohort.count by stratum",),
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
            "misprints": {
                (f"Inc odds ratio ({scope})", 3): f"Inc Odds ratio ({scope})"
                for scope in ("crude", "M-H", "crude:M-H")
            },
        },
    ),
    Change(
        ("cohort.time",),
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
        rows=(
            Row(
                "ARate.crude.wald",
                "Attrib inc rate (crude) *",
                "Attrib rate in the exposed (crude) *",
            ),
            Row("ARate.mh.wald", "Attrib inc rate (M-H) *", "Attrib rate in the exposed (M-H) *"),
            Row("ARate.confounding", "Attrib inc rate (crude:M-H)", "Attrib rate (crude:M-H)"),
        ),
    ),
    Change(
        ("case.control",),
        rows=(
            Row(
                "OR.strata.wald",
                "Exposure odds ratio (W)",
                "Exposure odds ratio",
                "Exposures odds ratio (W)",
            ),
        ),
        settings={"misprints": {("Exposure odds ratio (W)", 4): "Exposure ratio"}},
    ),
    Change(
        ("case.control by stratum",),
        rows=(
            Row("OR.crude.wald", "Exposure odds ratio (crude)"),
            Row("OR.mh.wald", "Exposure odds ratio (M-H)"),
            Row("OR.confounding", "Exposure odds ratio (crude:M-H)"),
        ),
        settings={"by_columns": Grid((*COUNTS, "Odds".rjust(24)), EXPOSURE)},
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
        settings={"by_columns": _PREVALENCES},
    ),
    Change(
        ("cross.sectional by stratum",),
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
        settings={"by_columns": _PREVALENCES, "misprints": {}},
    ),
)
