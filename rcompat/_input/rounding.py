"""Rounding counts for an exact test, as R does."""

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.arrays import Floats
from rcompat._tables import Table, values_of, with_values
from rcompat._warnings import RWarning, warn


def without_noise(values: Floats) -> Floats:
    """The values, with those that are whole but for floating-point error made whole."""
    whole = np.rint(values)
    return np.where(np.abs(values - whole) <= 1e-12 * whole, whole, values)


def has_fractions(values: Floats) -> bool:
    whole = np.rint(values)
    return bool((values != whole).any() and (without_noise(values) != whole).any())


def rounding_shows(values: Floats, whole: Floats) -> NDArray[np.bool_]:
    """For each column of counts, whether R warns that rounding changed them by more than noise."""
    changed = whole != values
    tolerance, count = 1.5e-8, np.maximum(changed.sum(axis=0), 1)
    difference = np.abs(whole - values).sum(axis=0) / count
    scale = (values * changed).sum(axis=0) / count
    return np.asarray(difference > tolerance * np.where(scale > tolerance, scale, 1))


def rounded_counts(table: Table, name: str) -> Table:
    """Whole counts for an exact test, as R rounds them."""
    values = values_of(table)
    whole = np.rint(values)
    if (whole == values).all():
        return table
    if rounding_shows(values.ravel(), whole.ravel()):
        warn(RWarning, f"'{name}' has been rounded to integer: an exact test needs whole counts")
    return with_values(table, whole)
