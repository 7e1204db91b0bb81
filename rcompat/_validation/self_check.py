"""The lines that `to_r(check=True)` adds, with which the script checks itself."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from rcompat._calls import Call
from rcompat._calls.literals import r_literal, r_number, r_string, r_vector
from rcompat._results.record import Record
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import describe
from rcompat._validation.comparer.fields import allowed_gaps, known_departure

_VERDICT = """\
if (length(differing)) stop("R and rcompat differ in ", toString(differing), call. = FALSE)
cat("R agrees with rcompat in every field checked.\\n")"""


def _sampling_error(call: Call, p: float) -> float:
    """How far an estimate may lie from R's simulated p-value, which is never under 1 / (B + 1)."""
    arguments: Any = call.arguments
    count = int(arguments["B"])
    return 4 * math.hypot(arguments["precision"] * p, math.sqrt(p * (1 - p) / count)) + 5 / count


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
        gaps = list(allowed_gaps(call, path, values).values())
        if path == "res$p.value" and "precision" in call.arguments:
            gaps.append(np.array([_sampling_error(call, values[0])]))
        if np.any(gaps):
            arguments.append(f"allowed = {r_literal(np.max(gaps, axis=0))}")
        if departure:
            arguments.append(f"departure = {r_string(departure.reason)}")
        yield f"check({', '.join(arguments)})"


def checking_lines(result: Record, call: Call) -> list[str]:
    checker = Path(__file__).with_suffix(".R").read_text(encoding="utf-8")
    return ["", checker, *_checks(result, call), _VERDICT]
