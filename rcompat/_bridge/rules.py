"""The two kinds of exception to plain agreement: a looser tolerance, and a departure from R."""

import re
from collections.abc import Callable
from typing import NamedTuple

from rcompat._bridge.answer import Answer, Values
from rcompat._rcode.call import Call

# What is compared besides the fields.
PRINTOUT, WARNS, REFUSES = "printout", "warns", "refuses"


class Tolerance(NamedTuple):
    """`functions` and `paths` are regular expressions.

    `floor` is the absolute error allowed, as a function of the call and R's values of the field.
    `measured` is the worst error seen. `noise` matches a printed number that is rounding alone.
    """

    functions: str
    paths: str
    reason: str
    measured: str
    relative: float = 1e-9
    floor: Callable[[Call, Values], float] = lambda call, values: 0.0
    noise: str = ""


class Departure(NamedTuple):
    """A place where rcompat means to differ from R. `when` sees the call and R's answer."""

    key: str
    functions: str
    paths: str
    reason: str
    when: Callable[[Call, Answer], bool] = lambda call, answer: True


def covers(rule: Tolerance | Departure, call: Call, path: str) -> bool:
    return bool(re.fullmatch(rule.functions, call.function) and re.search(rule.paths, path))
