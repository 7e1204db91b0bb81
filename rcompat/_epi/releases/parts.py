"""The rows, names and tests from which both releases make up their designs."""

import re
from itertools import product

from rcompat._epi.designs import PrintedTest, Row


def names(*patterns: str) -> tuple[str, ...]:
    """Names with their braces expanded as a shell would: RR.{crude,mh} is RR.crude, RR.mh."""
    return tuple(
        "".join(choice)
        for word in " ".join(patterns).split()
        for choice in product(*(part.split(",") for part in re.split("[{}]", word)))
    )


def row(measure: str, label: str, printed: str = "", explained: str = "") -> Row:
    return Row(measure, label, printed or label, explained or label)


def adjusted(
    family: str, label: str, printed: str = "", explained: str = ""
) -> tuple[Row, Row, Row]:
    """The crude estimate, Mantel and Haenszel's, and the first over the second."""
    printed, explained = printed or label, explained or label
    among, star = (" in the exposed", " *") if family.startswith("AR") else ("", "")
    crude, mh = (
        Row(f"{family}.{scope}.wald", label + end, printed + among + end, explained + end)
        for scope, end in (("crude", f" (crude){star}"), ("mh", f" (M-H){star}"))
    )
    end = " (crude:M-H)"
    return crude, mh, Row(f"{family}.confounding", label + end, printed + end, explained + end)


def _fractions(exposed: str, population: str, kind: str = "") -> tuple[Row, ...]:
    return tuple(
        row(
            f"{family}.strata.wald",
            f"Attrib fraction {kind}in {group} (%)",
            f"Attrib fraction {kind}in the {group} (%)",
        )
        for family, group in ((exposed, "exposed"), (population, "population"))
    )


def _differences(kind: str, label: str, printed: str) -> tuple[Row, Row]:
    return (
        row(f"A{kind}.strata.wald", f"{label} *", f"{printed} in the exposed *"),
        row(f"PA{kind}.strata.wald", f"{label} in population *", f"{printed} in the population *"),
    )


def risk_effects(label: str, printed: str) -> tuple[Row, ...]:
    """The rows that follow the ratios of a single table of risks."""
    exposed, population = zip(
        _differences("Risk", label, printed), _fractions("AFRisk", "PAFRisk"), strict=True
    )
    return exposed[0], row("NNT.strata.wald", "NNTB NNTH"), exposed[1], *population


def rate_effects(label: str, printed: str) -> tuple[Row, ...]:
    return *_differences("Rate", label, printed), *_fractions("AFRate", "PAFRate")


ODDS_EFFECTS = _fractions("AFest", "PAFest", "(est) ")
CRUDE_ODDS_EFFECTS = (
    row(
        "AFest.crude.wald",
        "Attrib fraction (est) in exposed (crude %)",
        "Attrib fraction (est) in the exposed (%)",
    ),
    row(
        "PAFest.crude.wald",
        "Attrib fraction (est) in population (crude %) *",
        "Attrib fraction (est) in the population (%) *",
    ),
)
ADJUSTED_NNT = row("NNT.crude.wald", "NNTB NNTH (crude)"), row("NNT.mh.wald", "NNTB NNTH (M-H)")
RATE_ORDER = (0, 1, 3, 2, 4)

# Runs of `massoc.detail` that the releases share.
TESTS = "chi2.strata.{uncor,yates,fisher} chi2.correction"
STRATIFIED_TESTS = TESTS + " chi2.crude.{uncor,yates,fisher} chi2.mh"
ODDS_RATIOS = "OR.strata.{wald,cfield,score,mle}"
STRATIFIED_ODDS_RATIOS = "OR.{strata,crude}.{wald,cfield,score,mle} OR.mh.wald"
COHORT_ODDS_RATIOS = ODDS_RATIOS + " OR.crude.{wald,score,cfield,mle} OR.mh.wald"
DIFFERENCES = "{ARisk,NNT}.strata.{wald,score}"
STRATIFIED_DIFFERENCES = (
    "ARisk.{strata,crude}.{wald,score} ARisk.mh.{wald,sato,green} "
    "NNT.{strata,crude}.{wald,score} NNT.mh.{wald,sato,green}"
)

COHORT_HOMOGENEITY = (
    PrintedTest("M-H test of homogeneity of IRRs:", "wRR.homog"),
    PrintedTest("M-H test of homogeneity of ORs:", "wOR.homog"),
)
ODDS_HOMOGENEITY = PrintedTest("Woolf test of homogeneity of ORs:", "OR.homog.woolf")
PREVALENCE_HOMOGENEITY = PrintedTest("Woolf test of homogeneity of PRs:", "PR.homog.woolf")
MANTEL_HAENSZEL = PrintedTest("Test that M-H adjusted OR = 1: ", "chi2.mh", "p.value.2s")
