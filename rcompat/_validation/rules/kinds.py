"""The two kinds of exception to plain agreement: a looser tolerance, and a departure from R.

In both kinds, `paths` is a regular expression that picks fields by their paths in an `Answer`.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from rcompat._calls.call import Call
from rcompat._validation.answers.answer import Answer, Values

# What is compared besides the fields.
PRINTOUT, WARNS, REFUSES = "printout", "warns", "refuses"
# Numbers agree within this relative error, unless a tolerance allows more.
RELATIVE_TOLERANCE = 1e-9
# A route stops with this message if it has no way to the answer. If it has a way to some fields
# only, it gives those and warns with this message.
NO_REFERENCE = "no reference"
# A route that can only estimate a field adds another, whose path ends in this. It holds the bounds
# that the true value cannot pass, and the estimate's relative margin of error.
WITHIN = ".within"


class Tolerance(NamedTuple):
    """A field that may differ from R's by more than 1e-9, because of rounding on R's side.

    Attributes:
        measured: The worst error that has been seen.
        cap: The relative error that is never passed, whatever `allowance` gives.
        allowance: From the call and R's values, the absolute error that the cause explains, in
            all cells or in each. It is 0 in a cell that does not have the cause.
        floor: The absolute error that takes the place of the cap for a value next to 0, which is
            rounding noise and so has no relative error to speak of.
        noise: Matches a printed number that is rounding alone.
    """

    paths: str
    reason: str
    measured: str
    cap: float
    allowance: Callable[[Call, Values], Any] = lambda call, values: math.inf
    floor: float = 0.0
    noise: str = ""


class Departure(NamedTuple):
    """A place where rcompat means to differ from R. `reason` says why R's value cannot serve.

    Attributes:
        when: Whether the call and R's answer have the cause.
        own_words: Marks text that rcompat words in its own way, so that there is nothing to
            compare it with. It is the heading under which that text ends the printout.
        route: R source that arrives at the answer another way, and assigns it to `res`. It may
            use the call's data, the call itself as the expression `CALL`, and the functions in
            the .R files of this folder. Unless R stopped, `res` holds R's answer at the start,
            as any earlier route has left it, and `.stream` is the random state before the call.
        cells: From the call and R's values of a field, whether each cell has the cause. The
            other cells must agree with R.
        needs_witness: Whether a field differs unless the route confirms it. This is for a
            departure so wide that it would otherwise excuse anything.
    """

    key: str
    paths: str
    reason: str
    when: Callable[[Call, Answer], bool] = lambda call, answer: True
    own_words: str = ""
    route: str | None = None
    cells: Callable[[Call, Values], Any] = lambda call, values: True
    needs_witness: bool = False


# For each public function, its departures and tolerances.
Rules: TypeAlias = dict[str, tuple[Departure | Tolerance, ...]]


def by(function: str) -> str:
    """A route that is one R function, of the call and the environment that holds its data."""
    return f"res <- {function}(CALL, environment())"


def stops_with(*signs: str) -> Callable[[Call, Answer], bool]:
    """A `when` that holds if R's error message contains one of these."""
    return lambda call, answer: any(sign in (answer.error or "") for sign in signs)


def overflows(call: Call, answer: Answer) -> bool:
    """A `when` that holds if R reports that its 32-bit integers have overflowed."""
    return any("integer overflow" in text for text in (*answer.warned, answer.error or ""))
