"""A result as an R script that repeats it and can check it."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from rcompat._calls import Answer, Call
from rcompat._calls.comparer import RELATIVE_TOLERANCE, known_departure, tolerance
from rcompat._calls.functions import FUNCTIONS
from rcompat._calls.literals import r_literal, r_number, r_string, r_vector
from rcompat._calls.script import repeating_lines
from rcompat._results.description import describe
from rcompat._results.record import Record
from rcompat._version import __version__

_VERDICT = """\
if (length(differing)) stop("R and rcompat differ in ", toString(differing), call. = FALSE)
cat("R agrees with rcompat in every field checked.\\n")"""


def _preamble(call: Call) -> Iterator[str]:
    yield f"# Repeats a call of {call.function}() in rcompat {__version__}, as R {call.settings.R}."
    if call.arguments.get("quirks") is False:
        yield "# The call had quirks=False, so its numbers differ from R's where R has a fault."
    if release := call.arguments.get("version"):
        yield f'if (packageVersion("epiR") != "{release}")'
        yield f'  warning("rcompat matched epiR {release}, but this is ", packageVersion("epiR"))'


def _checks(result: Record, call: Call) -> Iterator[str]:
    """A line for each field. Attributes, such as labels, went into the call itself."""
    for path, values in describe(result):
        if "@" in path or not values:
            continue
        # R has not answered yet, so only a departure that holds whatever it says is known.
        departure = known_departure(call, Answer(), path)
        if departure and departure.own_words:
            continue
        literal = r_number if isinstance(values[0], float) else r_string
        arguments = [r_literal(path.split("$")[1:]), r_vector(map(literal, values))]
        relative, floor = tolerance(call, path, values)
        if relative != RELATIVE_TOLERANCE or np.any(floor):
            arguments += [r_number(relative), r_literal(floor)]
        if departure:
            arguments.append(f"departure = {r_string(departure.reason)}")
        yield f"check({', '.join(arguments)})"


def r_script(result: Record, call: Call, check: bool) -> str:
    show = "writeLines(.printed)" if FUNCTIONS[call.function].prints_itself else "print(res)"
    lines = [*_preamble(call), *repeating_lines(call, result.get("data.name")), show]
    if check:
        checker = Path(__file__).with_name("check.R").read_text(encoding="utf-8")
        lines += ["", checker, *_checks(result, call), _VERDICT]
    return "\n".join(lines) + "\n"
