"""R's relevel."""

from __future__ import annotations

import numpy as np

from rcompat import _arguments
from rcompat._adapters.labels import as_label
from rcompat._calls import r_function
from rcompat._input.observations.levels import Factor, read_factor
from rcompat._r.base.columns.factor import categorical, is_ordered, with_original_values
from rcompat._types import VectorLike
from rcompat._warnings import InputWarning, warn


def _reference(ref: object, source: Factor) -> int:
    label, levels = as_label(ref), list(source.levels)
    if isinstance(ref, str | bool | np.bool_):
        if label not in levels:
            raise ValueError(f"ref={ref!r} is not among the levels, {_arguments.shown(levels)}")
        return levels.index(label)
    if label == "0":
        raise ValueError("ref=0 is no position: R numbers levels from 1. For a label, write '0'")
    position = _arguments.whole_number(ref, "ref", 1, len(levels)) - 1
    if label in levels and levels[position] != label:
        warn(
            InputWarning,
            f"ref={label} is a position, as in R, and picks the level {levels[position]!r}. For "
            f"the level {label!r}, write ref={label!r}",
        )
    return position


@r_function("stats::relevel", is_test=False)
def relevel(x: VectorLike, ref: str | int) -> categorical.RFactor:
    """R's `relevel`: the same factor with one level moved to the front.

    Args:
        x: A factor that is not ordered. Any other vector is made a factor first.
        ref: The level to put first: its label, or its position numbered from 1, as in R.

    Returns:
        A new factor whose first level is `ref`.

    Examples:
        >>> relevel(factor(["no", "no", "yes"]), ref="yes")
        [1] no  no  yes
        Levels: yes no
    """
    if is_ordered(x):
        raise TypeError("x is an ordered factor, whose levels have a rank: use factor(x, levels)")
    source = read_factor(x, "x")
    first = source.levels[_reference(ref, source)]
    result = source.with_levels((first, *source.levels))
    return with_original_values(result, x, ordered=False)
