"""The releases of epiR that `epi_2by2` can match, each as its changes to the one before."""

from functools import cache

from rcompat._r.epir.releases import (
    v2_0_57,
    v2_0_59,
    v2_0_62,
    v2_0_76,
    v2_0_80,
    v2_0_84,
    v2_0_85,
    v2_0_86,
    v2_0_89,
    v2_0_92,
    v2_0_94,
)
from rcompat._r.epir.releases.designs import SINGLE, Change, Design
from rcompat._settings import as_numbers

METHODS = SINGLE
# A release that is not listed behaves as the one before it.
RELEASES: dict[str, tuple[Change, ...]] = {
    "2.0.57": (),
    "2.0.59": v2_0_59.CHANGES,
    "2.0.62": v2_0_62.CHANGES,
    "2.0.76": v2_0_76.CHANGES,
    "2.0.80": v2_0_80.CHANGES,
    "2.0.84": v2_0_84.CHANGES,
    "2.0.85": v2_0_85.CHANGES,
    "2.0.86": v2_0_86.CHANGES,
    "2.0.89": v2_0_89.CHANGES,
    "2.0.92": v2_0_92.CHANGES,
    "2.0.94": v2_0_94.CHANGES,
}


@cache
def design_of(version: str, method: str, stratified: bool) -> Design:
    name = f"{method} by stratum" if stratified else method
    design = v2_0_57.DESIGNS[name]
    for release, changes in RELEASES.items():
        for change in changes if as_numbers(release) <= as_numbers(version) else ():
            design = change.applied_to(design) if name in change.designs else design
    return design
