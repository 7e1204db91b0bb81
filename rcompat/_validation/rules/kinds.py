"""The two kinds of exception to plain agreement: a looser tolerance, and a departure from R.

In both kinds, `paths` is a regular expression that
picks fields by their paths in an `Answer`.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from rcompat._calls.call import Call
from rcompat._validation.answers.answer import Answer, Values

# What is compared besides the fields.
PRINTOUT, WARNS, REFUSES = "printout", "warns", "refuses"


class Tolerance(NamedTuple):
    """A field that may differ from R's by more than 1e-9, because of rounding on R's side.

    `floor` gives the absolute error allowed in all cells, or in each, from the call and R's values.
    `measured` is the worst error seen. `noise` matches a printed number that is rounding alone.
    """

    paths: str
    reason: str
    measured: str
    relative: float = 1e-9
    floor: Callable[[Call, Values], Any] = lambda call, values: 0.0
    noise: str = ""


class Departure(NamedTuple):
    """A place where rcompat means to differ from R. `when` sees the call and R's answer.

    `own_words` marks text that rcompat words in its own way, so that there is no right answer to
    compare it with. It is the heading under which that text ends the printout.
    """

    key: str
    paths: str
    reason: str
    when: Callable[[Call, Answer], bool] = lambda call, answer: True
    own_words: str = ""


# For each public function, its departures and tolerances.
Rules: TypeAlias = dict[str, tuple[Departure | Tolerance, ...]]


def stops_with(*signs: str) -> Callable[[Call, Answer], bool]:
    """A `when` that holds if R's error message contains one of these."""
    return lambda call, answer: any(sign in (answer.error or "") for sign in signs)


def overflows(call: Call, answer: Answer) -> bool:
    """A `when` that holds if R reports that its 32-bit integers have overflowed."""
    return any("integer overflow" in text for text in (*answer.warned, answer.error or ""))
