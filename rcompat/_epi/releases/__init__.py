"""The releases of epiR that `epi_2by2` can match, each a table of designs."""

from rcompat._epi.designs import Design
from rcompat._epi.releases import v2_0_57, v2_0_94

RELEASES = {"2.0.57": v2_0_57.RELEASE, "2.0.94": v2_0_94.RELEASE}
METHODS = tuple(v2_0_57.RELEASE.single)


def design_of(version: str, method: str, stratified: bool) -> Design:
    release = RELEASES[version]
    return (release.stratified if stratified else release.single)[method]
