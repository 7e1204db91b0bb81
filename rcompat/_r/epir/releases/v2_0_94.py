"""epiR 2.0.94 no longer stops where a ladder of odds ratios starts at 1."""

from rcompat._r.epir.quirks import faults
from rcompat._r.epir.releases.designs import EVERY, Change

CHANGES = (
    Change(
        EVERY, mended=(faults.ODDS_RATIO_LADDER_NOT_FROM_1,), faults=(faults.ODDS_RATIO_LADDER,)
    ),
)
