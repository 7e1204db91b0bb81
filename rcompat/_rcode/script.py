"""A call as lines of R."""

from collections.abc import Callable
from typing import Any

from rcompat._rcode.call import Call
from rcompat._rcode.literals import r_literal

# The functions whose R name is not the Python name with dots for underscores.
_R_NAMES = {
    "epi_2by2": "epiR::epi.2by2",
    "oddsratio": "epitools::oddsratio",
    "riskratio": "epitools::riskratio",
    "woolf_test": "vcd::woolf_test",
    "breslow_day_test": "DescTools::BreslowDayTest",
    "mcnemar_exact": "exact2x2::mcnemar.exact",
}
_PYTHON_ONLY = frozenset({"data_name", "quirks", "version"})
# Data goes into a variable of the argument's name, which R then prints after "data:".
DATA_ARGUMENTS = frozenset({"x", "y", "z", "n", "T", "dat", "data"})


def r_name(function: str) -> str:
    """The R function that a public function stands for, with its package unless it is R's own."""
    return _R_NAMES.get(function, function.replace("_", "."))


def r_lines(call: Call, literal: Callable[[Any], str] = r_literal) -> list[str]:
    """Assignments of the data, then `res <- ` the call."""
    lines, arguments = [], []
    for name, value in call.arguments.items():
        if name in _PYTHON_ONLY:
            continue
        text = literal(value)
        if name in DATA_ARGUMENTS:
            lines.append(f"{name} <- {text}")
            text = name
        arguments.append(f"{name.rstrip('_').replace('_', '.')} = {text}")
    return [*lines, f"res <- {r_name(call.function)}({', '.join(arguments)})"]
