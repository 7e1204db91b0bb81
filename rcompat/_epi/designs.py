"""The study designs as data: which measures each reports, and under which labels."""

from typing import NamedTuple


class Row(NamedTuple):
    """A line of `massoc.summary`. `printed` is its label in the printout, where that differs."""

    measure: str
    label: str
    printed: str = ""

    @property
    def scale(self) -> float:
        return 100.0 if "%" in self.label else 1.0


class Design(NamedTuple):
    """`frequency` is "risk", "rate" or "odds", and `heading` the title of its column in `tab`."""

    frequency: str
    heading: str
    detail: tuple[str, ...]
    summary: tuple[Row, ...]
    # Positions in `summary`, for a printout that has another order.
    print_order: tuple[int, ...] = ()


def _strata(measures: str) -> tuple[str, ...]:
    """Names in `massoc.detail` from their short form: RR.wald for RR.strata.wald."""
    return tuple(name.replace(".", ".strata.") for name in measures.split())


_TESTS = (*_strata("chi2.uncor chi2.yates chi2.fisher"), "chi2.correction")
_ODDS_RATIOS = "OR.wald OR.cfield OR.score OR.mle"
_DIFFERENCES = "ARisk.wald ARisk.score NNT.wald NNT.score"


def _exposed_fraction(measure: str) -> Row:
    return Row(measure, "Attrib fraction in exposed (%)", "Attrib fraction in the exposed (%)")


def _population_fraction(measure: str) -> Row:
    label = "Attrib fraction in population (%)"
    return Row(measure, label, "Attrib fraction in the population (%)")


def _difference(measure: str, noun: str) -> Row:
    return Row(measure, f"Attrib {noun} *", f"Attrib {noun} in the exposed *")


def _population_difference(measure: str, noun: str) -> Row:
    return Row(measure, f"Attrib {noun} in population *", f"Attrib {noun} in the population *")


def _risk_summary(ratio: Row, noun: str) -> tuple[Row, ...]:
    return (
        ratio,
        Row("OR.strata.wald", "Odds ratio"),
        _difference("ARisk.strata.wald", noun),
        _exposed_fraction("AFRisk.strata.wald"),
        _population_difference("PARisk.strata.wald", noun),
        _population_fraction("PAFRisk.strata.wald"),
    )


DESIGNS = {
    "cohort.count": Design(
        "risk",
        "Inc risk *",
        _strata(f"RR.wald RR.taylor RR.score {_ODDS_RATIOS} {_DIFFERENCES}")
        + _strata("AFRisk.wald PARisk.wald PARisk.piri PAFRisk.wald")
        + _TESTS,
        _risk_summary(Row("RR.strata.wald", "Inc risk ratio"), "risk"),
    ),
    "cohort.time": Design(
        "rate",
        "Inc rate *",
        _strata("IRR.wald ARate.wald PARate.wald AFRate.wald PAFRate.wald") + _TESTS,
        (
            Row("IRR.strata.wald", "Inc rate ratio"),
            _difference("ARate.strata.wald", "rate"),
            _population_difference("PARate.strata.wald", "rate"),
            _exposed_fraction("AFRate.strata.wald"),
            _population_fraction("PAFRate.strata.wald"),
        ),
        print_order=(0, 1, 3, 2, 4),
    ),
    "case.control": Design(
        "odds",
        "Odds",
        _strata(f"{_ODDS_RATIOS} AFest.wald PAFest.wald") + _TESTS,
        (
            Row("OR.strata.wald", "Odds ratio (W)", "Odds ratio"),
            Row(
                "AFest.strata.wald",
                "Attrib fraction (est) in exposed (%)",
                "Attrib fraction (est) in the exposed (%)",
            ),
            Row(
                "PAFest.strata.wald",
                "Attrib fraction (est) in population (%)",
                "Attrib fraction (est) in the population (%)",
            ),
        ),
    ),
    "cross.sectional": Design(
        "risk",
        "Prevalence *",
        _strata(f"PR.wald PR.taylor PR.score {_ODDS_RATIOS} {_DIFFERENCES}")
        + _strata("PARisk.wald PARisk.piri AFRisk.wald PAFRisk.wald")
        + _TESTS,
        _risk_summary(Row("PR.strata.wald", "Prevalence ratio"), "prevalence"),
    ),
}
