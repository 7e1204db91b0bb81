"""R's as.numeric."""

import contextlib
import math
import numbers
import re
from decimal import Decimal

import numpy as np

from rcompat._adapters.labels import Labels, as_label
from rcompat._adapters.vectors import encode
from rcompat._arguments import shown
from rcompat._calls import r_function
from rcompat._input.observations.levels import as_factor
from rcompat._input.pipeline import read_numbers
from rcompat._tables import Table, new_table, values_of
from rcompat._text.numbers import NA
from rcompat._types import TableLike
from rcompat._warnings import InputWarning, RWarning, warn

_DECIMAL = re.compile(r"[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d*)?|inf|infinity|nan)", re.ASCII)
_HEXADECIMAL = re.compile(r"[-+]?0x[\da-f]+(\.[\da-f]*)?(p[-+]?\d{1,4})?", re.ASCII)


def _parsed(text: str) -> float | None:
    """The number that R reads in a text, which is NA if it is blank. None if it reads none."""
    text = text.strip()
    if text in ("", "NA"):
        return NA
    text = text.lower()
    if _HEXADECIMAL.fullmatch(text):
        with contextlib.suppress(OverflowError):
            return float.fromhex(text)
        return -math.inf if text.startswith("-") else math.inf
    return float(text.rstrip("e+-")) if _DECIMAL.fullmatch(text) else None


def _number(value: object) -> float | None:
    if isinstance(value, str):
        return _parsed(value)
    if not isinstance(value, numbers.Real | Decimal | np.bool_):
        raise TypeError(f"x must hold numbers, flags or text, not {shown(value)}: convert it first")
    try:
        return float(value)
    except OverflowError:
        raise ValueError("x holds a number that is too large for floating point") from None


def _warn_of_numbered_levels(levels: Labels) -> None:
    numbered = [(code, _parsed(label or "")) for code, label in enumerate(levels, 1)]
    for code, value in numbered:
        if value is not None and not math.isnan(value) and value != code:
            warn(
                InputWarning,
                f"x is a factor, so as in R you get its codes: the level {as_label(value)} becomes "
                f"{code}. For the numbers that the levels spell, write as_numeric(list(x))",
            )
            return


@r_function("base::as.numeric", is_test=False)
def as_numeric(x: float | str | TableLike) -> Table:
    """R's `as.numeric`: a plain vector of numbers.

    Args:
        x: A factor, which gives its codes from 1; text, which is read as numbers; flags, which give
            0 and 1; or numbers. A table gives its cells column by column, without labels.

    Returns:
        A `Table` of one dimension, with NA for a missing value and for text that is no number.

    Examples:
        >>> from rcompat import factor
        >>> as_numeric(factor(["low", "high", None], levels=["low", "high"]))
        [1]  1  2 NA
    """
    vector = [x] if isinstance(x, str | numbers.Number | np.generic) else x
    is_rows = isinstance(vector, list | tuple) and any(
        isinstance(v, list | tuple) for v in vector[:1]
    )
    if is_rows or isinstance(vector, Table | dict) or getattr(vector, "ndim", 1) > 1:
        table = vector if isinstance(vector, Table) else read_numbers(vector, "x")
        return new_table(values_of(table).flatten("F").astype(np.float64))
    encoded = encode(vector, "x")
    # A Categorical of Polars declares no order, so its levels are sorted.
    if encoded.declared or str(getattr(vector, "dtype", "")).startswith("Categorical"):
        factor = as_factor(encoded)
        _warn_of_numbered_levels(factor.levels)
        return new_table(np.where(factor.codes < 0, NA, factor.codes + 1.0))
    read = list(map(_number, encoded.values))
    if None in read:
        text = shown(encoded.values[read.index(None)])
        warn(RWarning, f"NAs introduced by coercion: {text} is not a number")
    return new_table(
        np.array([NA if value is None else value for value in (*read, NA)])[encoded.codes]
    )
