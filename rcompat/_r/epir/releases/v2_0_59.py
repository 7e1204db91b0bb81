"""epiR 2.0.59 mends the printed odds, and no longer stops on a stratified case-control study."""

from rcompat._r.epir.quirks import faults
from rcompat._r.epir.releases.designs import Change, Grid
from rcompat._r.epir.releases.v2_0_57 import (
    COUNTS,
    EXPOSURE,
    HALVED_MANTEL_HAENSZEL,
    ODDS_HOMOGENEITY,
)

CHANGES = (
    Change(("case.control",), mended=(faults.MISPLACED_ODDS_LIMIT,)),
    Change(
        ("case.control by stratum",),
        faults=(faults.SHARES_SHOWN_AS_PER_CENT,),
        settings={
            "by_columns": Grid((*COUNTS, "Odds *".rjust(26)), EXPOSURE),
            "stratified_tests": (ODDS_HOMOGENEITY, HALVED_MANTEL_HAENSZEL),
        },
    ),
)
