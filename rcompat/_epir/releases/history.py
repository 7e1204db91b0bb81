"""The releases of epiR that `epi_2by2` can match, each as its changes to the one before."""

from functools import cache

from rcompat._epir.releases import v2_0_57, v2_0_94
from rcompat._epir.releases.designs import SINGLE, Change, Design

METHODS = SINGLE
RELEASES: dict[str, tuple[Change, ...]] = {"2.0.57": (), "2.0.94": v2_0_94.CHANGES}


@cache
def design_of(version: str, method: str, stratified: bool) -> Design:
    name = f"{method} by stratum" if stratified else method
    design = v2_0_57.DESIGNS[name]
    for release in list(RELEASES)[: list(RELEASES).index(version) + 1]:
        for change in RELEASES[release]:
            design = change.applied_to(design) if name in change.designs else design
    return design
