"""R's rules for the arguments of a distribution of counts."""

import numpy as np

from rcompat._adapters.doubles import LARGEST_COUNT
from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions.tails import Flags
from rcompat._r.stats.distributions.vectorise import require
from rcompat._settings import current
from rcompat._warnings import RWarning, warn

_ROUNDING = 1e-7


def is_fractional(values: Floats) -> Flags:
    rounding = 1e-9 if current().r_is_at_least("4.4") else _ROUNDING
    return np.abs(values - np.rint(values)) > rounding * np.maximum(1.0, np.abs(values))


def whole_parameter(values: Floats, name: str) -> Floats:
    whole, valid = np.rint(values), (values >= 0) & (values <= LARGEST_COUNT)
    if (whole != values).any():
        valid &= ~is_fractional(values)
    require(valid, values, name, "a whole number from 0 to 2**53")
    return whole


def possible_counts(x: Floats) -> Floats:
    """The points of a density, with -1 for those that are no count."""
    fractional = is_fractional(x)
    if fractional.any():
        warn(RWarning, f"non-integer x = {x[fractional][0]:f}")
    return np.where(fractional | (x < 0), -1.0, np.rint(x))


def whole_part(q: Floats) -> Floats:
    """The last count at or below q, with R's allowance for rounding."""
    return np.floor(q + _ROUNDING)


def eased(p: Floats, allowance: float, upper: bool, log: bool) -> Floats:
    """The target of a quantile, moved so that a tail equal to p but for rounding reaches it."""
    target = p * (1 + allowance if upper != log else 1 - allowance)
    return np.where(target < 1, target, p)


def support_at(
    p: Floats, least: Floats, most: Floats, upper: bool, log: bool
) -> tuple[Floats, Floats]:
    """The bounds of a quantile: a p of 0 or 1 means an end, although tails round to it sooner."""
    never, always = (p == -np.inf, p == 0) if log else (p == 0, p == 1)
    first, last = (always, never) if upper else (never, always)
    return np.where(last, most, least), np.where(first, least, most)
