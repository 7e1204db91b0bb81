"""epiR 2.0.86 adds Koopman's interval of the risk ratio."""

from rcompat._r.epir.quirks import faults
from rcompat._r.epir.releases.designs import EVERY, Change

CHANGES = (
    Change(EVERY, faults=(faults.LOOSE_KOOPMAN,), settings={"named_rows": ()}),
    Change(
        ("cohort.count", "cohort.count by stratum"),
        detail_after={"RR.strata.score": ("RR.strata.koopman",)},
    ),
    Change(("cohort.count by stratum",), detail_after={"RR.crude.score": ("RR.crude.koopman",)}),
    Change(
        ("cross.sectional", "cross.sectional by stratum"),
        detail_after={"PR.strata.score": ("PR.strata.koopman",)},
    ),
    Change(("cross.sectional by stratum",), detail_after={"PR.crude.score": ("PR.crude.koopman",)}),
)
