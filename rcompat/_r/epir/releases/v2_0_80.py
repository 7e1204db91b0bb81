"""epiR 2.0.80 prints the two-sided p-value of the Mantel-Haenszel test."""

from rcompat._r.epir.releases.designs import Change
from rcompat._r.epir.releases.v2_0_57 import (
    COHORT_HOMOGENEITY,
    MANTEL_HAENSZEL,
    ODDS_HOMOGENEITY,
    SURVEY_HOMOGENEITY,
)

CHANGES = tuple(
    Change((design,), settings={"stratified_tests": (*homogeneity, MANTEL_HAENSZEL)})
    for design, homogeneity in (
        ("cohort.count by stratum", COHORT_HOMOGENEITY),
        ("case.control by stratum", (ODDS_HOMOGENEITY,)),
        ("cross.sectional by stratum", SURVEY_HOMOGENEITY),
    )
)
