"""What the distribution functions share: reading, recycling and the form of the answer."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._adapters.doubles import is_single
from rcompat._adapters.kinds import read_array
from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions.tails import Flags, rows
from rcompat._tables import labels_of, new_table, values_of, with_values
from rcompat._warnings import InputWarning, warn

_MOST_VALUES = 10**8


def _recycled(arrays: dict[str, Floats]) -> list[Floats]:
    """Arrays of one shape: by NumPy's broadcasting, or failing that, by R's recycling."""
    shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
    try:
        common = np.broadcast_arrays(*arrays.values())
    except ValueError:
        if any(array.ndim > 1 or array.size == 0 for array in arrays.values()):
            raise ValueError(f"the arguments must have one shape, or length 1: {shapes}") from None
        warn(InputWarning, f"the lengths differ, so the shorter are recycled, as in R: {shapes}")
        return [np.resize(array, max(map(len, arrays.values()))) for array in arrays.values()]
    if common[0].size > max(_MOST_VALUES, *(array.size for array in arrays.values())):
        raise ValueError(f"the shapes broadcast to over {_MOST_VALUES:,} values: {shapes}")
    return list(common)


def vectorised(function: Callable[..., Floats], **arguments: object) -> Any:
    """Apply a function of equally long vectors. A missing value gives nan, and never reaches it.

    Single numbers give a float. Else the answer is an array, or a Table with the labels of the
    first labelled argument of its shape.
    """
    tables = {name: new_table(*read_array(value, name)) for name, value in arguments.items()}
    arrays = _recycled({name: values_of(table) for name, table in tables.items()})
    columns, shape = [array.ravel() for array in arrays], arrays[0].shape
    with np.errstate(all="ignore"):
        if any(np.isnan(values_of(table)).any() for table in tables.values()):
            known = ~np.logical_or.reduce([np.isnan(column) for column in columns])
            values = np.full(known.shape, np.nan)
            values[known] = function(*rows(columns, known))
        else:
            values = function(*columns)
    if values.size == 1 and all(map(is_single, arguments.values())):
        return float(values[0])
    labelled = (
        table for table in tables.values() if table.shape == shape and any(labels_of(table))
    )
    model = next(labelled, None)
    return values.reshape(shape) if model is None else with_values(model, values.reshape(shape))


def require(holds: Flags, values: Floats, name: str, what: str) -> None:
    """Refuse a parameter for which R would give NaN."""
    if not holds.all():
        raise ValueError(f"{name} must be {what}, not {_arguments.shown(values[~holds][0])}")


def tail_options(lower_tail: object, log_p: object) -> tuple[bool, bool]:
    """Whether the upper tail is meant, and whether on the log scale."""
    return not _arguments.flag(lower_tail, "lower_tail"), _arguments.flag(log_p, "log_p")


def require_probability(p: Floats, log: bool) -> None:
    if log:
        require(p <= 0, p, "p", "at most 0 with log_p=True")
    else:
        require((p >= 0) & (p <= 1), p, "p", "from 0 to 1 (or a logarithm, with log_p=True)")
