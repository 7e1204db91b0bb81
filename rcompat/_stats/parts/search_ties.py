"""Builds of R disagree where its root search meets a tie. This says so in a comparison."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rcompat._calls import Call, Tolerance
from rcompat._calls.answer import Values
from rcompat._numerics.roots import UNIROOT_TOLERANCE
from rcompat._settings import Settings, current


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
        floor=floor,
    )
