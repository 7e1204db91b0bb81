"""Where `assocstats`, `Kappa` and `woolf_test` depart from vcd."""

from rcompat._calls import Call
from rcompat._r.vcd.kappa import _KINDS
from rcompat._validation.answers.answer import Answer, Values
from rcompat._validation.rules.kinds import (
    PRINTOUT,
    REFUSES,
    Departure,
    Rules,
    Tolerance,
    by,
    stops_with,
)
from rcompat._validation.rules.shared import LONG_NUMBERS, STATISTIC_NEAR_ZERO


def _pearson_is_noise(call: Call, answer: Answer) -> bool:
    """Whether R has a speck for Pearson's statistic, which is second in each table of tests."""
    tables = (cells for path, cells in answer.fields.items() if path.endswith("$chisq_tests"))
    return any(0 < cells[1] < 1e-20 for cells in tables)


def _in_a_noisy_stratum(call: Call, values: Values) -> bool:
    """A measure is the root of such a speck, and so is under 1e-10."""
    return bool(values[1] < 1e-20 if len(values) > 1 else values[0] < 1e-10)


_ASSOCSTATS_NOISE = Departure(
    "assocstats-noise",
    rf"(chisq_tests|phi|contingency|cramer)$|^{PRINTOUT}$",
    "Where the counts are exactly those expected, vcd gives rounding error, even a negative "
    "statistic; rcompat gives 0.",
    _pearson_is_noise,
    route="res <- assocstats_without_noise(res)",
    cells=_in_a_noisy_stratum,
)


_ONE_CELL = Departure(
    "assocstats-one-cell",
    f"^{REFUSES}$",
    "vcd 1.4-11 stops on a table of one cell; rcompat answers as vcd 1.4-13 does.",
    stops_with("must be an array of at least two"),
)


def _kappa_is_noise(call: Call, answer: Answer) -> bool:
    """Whether R has a speck for a kappa or a standard error, or has lost a variance below 0."""
    pairs = (answer.fields.get(f"res${kind}", (1.0, 1.0)) for kind in _KINDS)
    return any(0 < abs(value) < 1e-12 or not (error == 0 or error > 1e-7) for value, error in pairs)


_KAPPA_NOISE = Departure(
    "kappa-noise",
    rf"eighted$|^{PRINTOUT}$",
    "Where a kappa or its standard error is exactly 0, vcd gives rounding error or NaN; "
    "rcompat gives 0.",
    _kappa_is_noise,
    route="res <- kappa_without_noise(res)",
    cells=lambda call, pair: [not abs(pair[0]) >= 1e-12, not pair[1] > 1e-7],
)


_OTHER_PRINT = Departure(
    "kappa-vcdextra",
    f"^{PRINTOUT}$",
    "Once vcdExtra is loaded, R prints a kappa without its p-value; rcompat prints it as vcd does.",
    lambda call, answer: bool(answer.printed) and "Pr(>|z|)" not in answer.printed,
    route=".printed <- utils::capture.output(vcd:::print.Kappa(res))",
)


_NEAR_ZERO = Tolerance(
    "eighted$|^res$",
    "vcd takes a kappa as a difference of shares, so a kappa or a limit near 0 loses digits.",
    "2e-16 absolute",
    cap=0.0,
    floor=1e-15,
)


_LOG_OF_ONE = Tolerance(
    r"\$expected$",
    "The logarithm of a common odds ratio of 1 is rounding alone.",
    "2.2e-16 absolute",
    cap=0.0,
    floor=1e-15,
)


RULES: Rules = {
    "woolf_test": (STATISTIC_NEAR_ZERO, _LOG_OF_ONE),
    "Kappa": (_KAPPA_NOISE, _OTHER_PRINT, _NEAR_ZERO, LONG_NUMBERS),
    "assocstats": (_ASSOCSTATS_NOISE, _ONE_CELL, LONG_NUMBERS),
}
WITHOUT_QUIRKS = {
    "woolf_test": "res <- with_upper_tail(res)",
    "Kappa": by("kappa_by_definition"),
    "assocstats": "res <- assocstats_by_definition(res)",
}
