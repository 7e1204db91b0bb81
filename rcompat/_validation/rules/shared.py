"""Builds of R disagree where its root search meets a tie. This says so in a comparison."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from rcompat._calls import Call
from rcompat._numerics.roots import UNIROOT_TOLERANCE
from rcompat._settings import Settings, current
from rcompat._validation.answers.answer import Values
from rcompat._validation.rules.kinds import PRINTOUT, Tolerance


def is_another_build(call: Call) -> bool:
    """rcompat breaks ties as Debian's R 4.2.2 does. Any other release may break them otherwise."""
    return current().R != Settings().R


def search_tie(paths: str, may_tie: Callable[[Call], bool] = is_another_build) -> Tolerance:
    """For odds ratios that R finds by searching either them or their reciprocals."""

    def floor(call: Call, values: Values) -> Any:
        roots = np.nan_to_num(np.array(values, dtype=float), posinf=0)
        return UNIROOT_TOLERANCE * np.maximum(roots, 1) ** 2 if may_tie(call) else 0.0

    return Tolerance(
        paths,
        "Builds of R differ from each other where the root search meets a tie, so no one number "
        "matches them all. The search's own tolerance is allowed: 1.2e-4 in the root, or in its "
        "reciprocal if that is smaller.",
        "3.5e-5 relative",
        cap=1e-4,
        allowance=floor,
    )


LONG_NUMBERS = Tolerance(
    f"^{PRINTOUT}$",
    "A column's numbers share their decimals, so with scipen a p-value beside a far smaller one "
    "prints more digits than it has. Only its first seven are compared.",
    "the 9th digit",
    cap=0.0,
    noise=r"(?<=[1-9]\d{6})\d+",
)


ALIKE_STRATA = Tolerance(
    r"\$statistic$",
    "Where the strata have the same odds ratio, the statistic is rounding alone. Its square "
    "root may be off by 1e-11.",
    "6e-15 in the root",
    cap=1e-6,
    floor=1e-22,
    allowance=lambda call, values: 1e-22 + 2e-11 * math.sqrt(abs(values[0])),
    noise=r"(?<=X-squared = )([\d.,]+e-(2[3-9]|[3-9]\d)|0[.,]0{22}\d+)\b",
)


PRINTED_STEP = Tolerance(
    f"^{PRINTOUT}$",
    "The values agree, but lie on either side of a step in the last printed digit.",
    "one step",
    cap=0.0,
)
