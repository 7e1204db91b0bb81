"""epiR 2.0.84 takes `elab` and `olab`, and treats a single table as it treats a crude one.

It also stops transposing the table for the score interval of the risk ratio.
"""

from rcompat._r.epir.quirks import faults
from rcompat._r.epir.releases.designs import EVERY, SINGLE, Change, Grid
from rcompat._r.epir.releases.v2_0_57 import EXPOSURE

_EXPOSURE = "{e}+", "{e}-", "Total"
_OUTCOME = "{o}+", "{o}-", "Total"
_COUNTS = "   {o}+", "   {o}-", "     Total"
_BY_ROWS = Grid(("{e}+", "{e}-", "     Total"), _OUTCOME)

CHANGES = (
    Change(
        EVERY,
        mended=(
            faults.TRANSPOSED_RISK_RATIO_LADDER,
            faults.NA_FOR_A_BLANK_CORNFIELD,
            faults.SHARES_SHOWN_AS_PER_CENT,
        ),
        faults=(faults.RISK_RATIO_LADDER,),
        # The cohort designs head the exposure's columns with the outcome's label.
        settings={"takes_labels": True, "by_rows": Grid(_COUNTS, _OUTCOME)},
    ),
    Change(SINGLE, settings={"crude_as_strata": True}),
    Change(("cross.sectional",), detail_after={"NNT.strata.score": ("AFRisk.strata.wald",)}),
    Change(
        ("cohort.count by stratum", "cross.sectional by stratum"),
        detail_after={"NNT.mh.green": ("AFRisk.strata.wald", "AFRisk.crude.wald")},
    ),
    Change(("cohort.time",), detail_after={"ARate.strata.wald": ("AFRate.strata.wald",)}),
    Change(
        ("cohort.count", "cohort.count by stratum"),
        settings={"by_columns": Grid((*_COUNTS, "Inc risk *".rjust(26)), _EXPOSURE)},
    ),
    Change(
        ("cohort.time", "cohort.time by stratum"),
        settings={
            "by_columns": Grid(("   {o}+", "   Time at risk", "Inc rate *".rjust(26)), _EXPOSURE)
        },
    ),
    Change(
        ("cohort.time by stratum",),
        detail_after={"ARate.mh.wald": ("AFRate.strata.wald", "AFRate.crude.wald")},
        settings={"by_rows": Grid(("   {e}+", "   {e}-"), _OUTCOME)},
    ),
    Change(
        ("case.control", "case.control by stratum"),
        settings={"by_rows": _BY_ROWS, "after_footnotes": " "},
    ),
    Change(
        ("case.control",), settings={"by_columns": Grid((*_COUNTS, "Odds".rjust(20)), EXPOSURE)}
    ),
    Change(
        ("case.control by stratum",),
        settings={"by_columns": Grid((*_OUTCOME, "Odds".rjust(24)), _EXPOSURE)},
    ),
    Change(
        ("cross.sectional", "cross.sectional by stratum"),
        settings={
            "by_columns": Grid((*_OUTCOME, "Prev risk *".rjust(25)), _EXPOSURE),
            "by_rows": _BY_ROWS,
        },
    ),
)
