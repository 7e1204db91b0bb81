"""The rules that hold for functions of more than one package."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call
from rcompat._numerics.conditional import fisher
from rcompat._settings import Settings, current
from rcompat._validation.answers.answer import Values
from rcompat._validation.rules.kinds import PRINTOUT, Tolerance

TIE_CAP = 1e-4


def is_another_build() -> bool:
    """rcompat rounds as Debian's R 4.2.2 does. Any other release may round otherwise."""
    return current().R != Settings().R


def fisher_ties(cells: Iterable[float], call: Call, alternative: object = None) -> bool:
    """Whether the search of fisher.test meets a tie on this 2×2 table, with the call's options."""
    given: Any = call.arguments
    sides = _arguments.ALTERNATIVES
    side = _arguments.choice(alternative or given.get("alternative", "two.sided"), "", sides)
    a, b, c, d = (round(cell) for cell in cells)
    return fisher.search_ties(a, b, c, d, given.get("conf_level", 0.95), sides.index(side))


def search_tie(paths: str, ties: Callable[[Call, Values], Any]) -> Tolerance:
    """For a ratio that R finds by a search. `ties` tells the cells whose search may meet a tie."""

    def allowance(call: Call, values: Values) -> Any:
        # With quirks=False rcompat does not repeat R's search, and a route confirms its root.
        if call.arguments.get("quirks") is False:
            return 0.0
        return np.where(ties(call, values), math.inf, 0.0)

    return Tolerance(
        paths,
        "Builds of R differ from each other where the search for a ratio meets a tie, so no one "
        "number matches them all.",
        "3.5e-5 relative",
        cap=TIE_CAP,
        allowance=allowance,
    )


def rounding_alone(paths: str, in_root: Callable[[Call], float] = lambda call: 1e-11) -> Tolerance:
    """For a statistic that cancels to 0. `in_root` gives the noise in its square root."""

    def allowance(call: Call, statistics: Values) -> Any:
        noise = in_root(call)
        return noise * (noise + 2 * np.sqrt(np.abs(statistics)))

    return Tolerance(
        paths,
        "Where there is no effect at all, the statistic is rounding alone. Its square root may be "
        "off by 1e-11.",
        "6e-15 in the root",
        cap=1e-6,
        allowance=allowance,
        floor=1e-16,
        noise=r"(?<=X-squared = )([\d.,]+e-(2[3-9]|[3-9]\d)|0[.,]0{22}\d+)\b",
    )


def is_missing(call: Call, values: Values) -> list[bool]:
    """The `cells` of a departure that only fills in where R has no number."""
    return [not isinstance(value, float) or math.isnan(value) for value in values]


STATISTIC_NEAR_ZERO = rounding_alone(r"\$statistic$")
LONG_NUMBERS = Tolerance(
    f"^{PRINTOUT}$",
    "A column's numbers share their decimals, so with scipen a p-value beside a far smaller one "
    "prints more digits than it has. Only its first seven are compared.",
    "the 9th digit",
    cap=0.0,
    noise=r"(?<=[1-9]\d{6})\d+",
)
PRINTED_STEP = Tolerance(
    f"^{PRINTOUT}$",
    "The values agree, but lie on either side of a step in the last printed digit.",
    "one step",
    cap=0.0,
)
