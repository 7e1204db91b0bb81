"""Every place where rcompat means to differ from R. docs/differences.md shows each."""

from rcompat._bridge.departures import (
    distributions,
    epi,
    epitools,
    fisher,
    pairs,
    proportions,
    strata,
)

DEPARTURES = [
    rule
    for area in (distributions, epi, epitools, fisher, pairs, proportions, strata)
    for rule in area.DEPARTURES
]
