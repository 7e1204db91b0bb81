"""Numbers that R turns into its 32-bit integers before it simulates."""

import math

from rcompat import _options
from rcompat._warnings import InputWarning, warn

LARGEST_INTEGER = 2**31 - 1


def truncated(value: object, name: str, low: int, high: int) -> int:
    """A whole number from `low` to `high`. R drops a fraction in silence; this warns."""
    number = _options.number(value, name)
    if not (math.isfinite(number) and low <= number <= high):
        raise ValueError(
            f"{name} must be a whole number from {low:,} to {high:,}, not {_options.shown(value)}"
        )
    if not number.is_integer():
        warn(InputWarning, f"{name} is {number!r}, which is cut to {int(number)}, as in R")
    return int(number)
