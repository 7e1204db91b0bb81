"""epiR 2.0.85 adds Wald tests, and writes a dash for the statistic that Fisher's test lacks."""

from rcompat._r.epir.quirks import faults
from rcompat._r.epir.releases.designs import EVERY, SINGLE, STRATIFIED, Change
from rcompat._r.epir.releases.v2_0_57 import names

CHANGES = (
    Change(
        EVERY,
        faults=(faults.ROUGH_WALD_TESTS, faults.TRANSPOSED_CRUDE_WALD_TEST),
        settings={"no_statistic": "-"},
    ),
    Change(SINGLE, settings={"named_rows": names("RR.strata.wald PR.strata.wald OR.strata.wald")}),
    Change(STRATIFIED, settings={"named_rows": names("RR.crude.wald PR.crude.wald OR.crude.wald")}),
    Change(
        ("cohort.count", "cross.sectional"),
        detail_after={"PAFRisk.strata.wald": ("wald.strata.rr", "wald.strata.or")},
    ),
    Change(
        ("cohort.count by stratum", "cross.sectional by stratum"),
        detail_after={
            "PAFRisk.crude.wald": names("wald.strata.rr wald.crude.rr wald.strata.or wald.crude.or")
        },
    ),
    Change(
        ("cohort.count by stratum",), detail_after={"PARisk.strata.wald": ("PARisk.crude.wald",)}
    ),
    Change(("cohort.time",), detail_after={"PAFRate.strata.wald": ("wald.strata.irr",)}),
    Change(
        ("cohort.time by stratum",),
        detail_after={"PAFRate.crude.wald": ("wald.strata.irr", "wald.crude.irr")},
    ),
)
