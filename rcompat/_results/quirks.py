"""Telling the user when a number of R's is far from the right one."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rcompat._warnings import QuirkWarning, warn

_FAR = 0.1
# Below this, two values differ by rounding alone: both are zero, or both have underflowed.
_NOISE = 1e-300


def is_far(given: ArrayLike, right: ArrayLike, noise: float = _NOISE) -> NDArray[np.bool_]:
    """Where R's values are numbers more than 10% from the right ones."""
    with np.errstate(all="ignore"):
        gap = np.abs(np.subtract(given, right))
        return np.asarray((gap > _FAR * np.abs(right) + noise) | np.isinf(gap))


def quirk_message(what: str, given: ArrayLike, right: ArrayLike, noise: float = _NOISE) -> str:
    """The warning for R's value of `what`, or "" if it is within 10% or is no number."""
    r_values, right_values = (
        np.ravel(values) for values in np.broadcast_arrays(np.asarray(given), np.asarray(right))
    )
    far = np.flatnonzero(is_far(r_values, right_values, noise))
    if far.size == 0:
        return ""
    first = far[0]
    where = f"[{first}]" if r_values.size > 1 else ""
    others = f" ({far.size - 1} more are off as well)" if far.size > 1 else ""
    return (
        f"R gives {r_values[first]:.7g} for {what}{where}, but the right value is "
        f"{right_values[first]:.7g}{others}. Pass quirks=False to get the right one."
    )


def warn_of_quirks(*messages: str) -> None:
    """One warning for all the messages that are not empty."""
    if any(messages):
        warn(QuirkWarning, "\n".join(filter(None, messages)))
