"""R's cut."""

from __future__ import annotations

import datetime
import math
from itertools import pairwise
from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._adapters.labels import is_missing
from rcompat._calls import r_function
from rcompat._input.observations.exclusion import listed
from rcompat._input.pipeline import read_numbers
from rcompat._lazy import pd
from rcompat._numerics.arrays import Floats
from rcompat._r.base.columns.factor import as_categorical
from rcompat._settings import current
from rcompat._tables import values_of
from rcompat._types import Numbers, OneOrMore, VectorLike
from rcompat._warnings import InputWarning, warn

_MOST_INTERVALS = 1_000_000
# Observed in R: where this many digits do not tell the breaks apart, the intervals are numbered.
_MOST_DIGITS = 12
# pandas' name for each of R's periods. In both, a week starts on Monday.
_PERIODS = {"sec": "s", "min": "min", "hour": "h", "day": "D", "week": "W"}
_PERIODS |= {"month": "M", "quarter": "Q", "year": "Y"}


def _read_vector(data: Any, name: str) -> Floats:
    dtype = getattr(data, "dtype", None)
    if getattr(dtype, "name", "") == "category":
        raise TypeError(f"{name} must be numbers, not a factor")
    if hasattr(dtype, "na_value") and getattr(dtype, "kind", "") in ("i", "u", "f"):
        return np.asarray(data.to_numpy(np.float64, na_value=np.nan))
    values = values_of(read_numbers(getattr(data, "array", data), name))
    return values.astype(np.float64).ravel(order="F")


def _holds_dates(x: Any) -> bool:
    if isinstance(x, list | tuple) or str(getattr(x, "dtype", "")) == "object":
        first = next((value for value in x if not is_missing(value)), None)
        return isinstance(first, datetime.date | np.datetime64)
    kind = str(getattr(x, "dtype", getattr(x, "type", ""))).lower()
    return kind.startswith(("date", "timestamp"))


def _refuse_dates(x: object, breaks: object) -> None:
    if not _holds_dates(x):
        return
    dates = "pd.to_datetime(pd.Series(x))"
    if isinstance(breaks, str):
        period = _PERIODS.get(breaks.removesuffix("s"), "M")
        line = f"{dates}.dt.to_period({period!r}).dt.start_time"
        if breaks.removesuffix("s") not in _PERIODS:
            line += ", which is for single months"
    elif isinstance(breaks, int):
        line = f"pd.cut({dates}, breaks, right=False)"
    else:
        line = f"pd.cut({dates}, pd.to_datetime(breaks), right=False)"
    raise TypeError(f"x holds dates, but cut takes only numbers. In pandas, write {line}")


def _equal_steps(values: Floats, count: int) -> Floats:
    """The range in equal parts, with the ends moved out by a thousandth of it."""
    known = values[~np.isnan(values)]
    if not (known.size and np.isfinite(known).all()):
        raise ValueError("x must have a finite range to be cut into equal parts; give the breaks")
    low, high = known.min(), known.max()
    if low == high:
        margin = (abs(low) or 1) / 1000
        return np.linspace(low - margin, high + margin, count + 1)
    breaks = np.linspace(low, high, count + 1)
    breaks[[0, -1]] = low - (high - low) / 1000, high + (high - low) / 1000
    return breaks


def _read_breaks(breaks: object, values: Floats) -> Floats:
    given = _read_vector(breaks, "breaks")
    if given.size == 1:
        return _equal_steps(values, _arguments.truncated(given[0], "breaks", 2, _MOST_INTERVALS))
    if given.size == 0 or np.isnan(given).any() or len(np.unique(given)) < given.size:
        raise ValueError(f"breaks must be distinct numbers, not {_arguments.shown(given.tolist())}")
    return np.sort(given)


def _written(value: float, digits: int, lowest: float) -> str:
    if math.isinf(value):
        # R pads Inf to the width of -Inf, where that is a break too.
        return "-Inf" if value < 0 else " Inf" if lowest == -math.inf else "Inf"
    return f"{value + 0.0:.{digits}g}".replace(".", current().OutDec)


def _interval_labels(breaks: Floats, digits: int, right: bool, closed: bool) -> list[str]:
    for needed in range(digits, max(digits, _MOST_DIGITS) + 1):
        texts = [_written(value, needed, breaks[0]) for value in breaks]
        if len(set(texts)) == len(texts):
            break
    else:
        return [f"Range_{number}" for number in range(1, len(breaks))]
    labels = [f"({a},{b}]" if right else f"[{a},{b})" for a, b in pairwise(texts)]
    if closed:
        end = 0 if right else -1
        labels[end] = f"[{labels[end][1:-1]}]"
    return labels


def _codes(values: Floats, breaks: Floats, right: bool, closed: bool) -> Any:
    """The interval of each value, from 0; -1 for none."""
    codes = np.searchsorted(breaks, values, "left" if right else "right") - 1
    last = len(breaks) - 2
    codes[codes > last] = -1
    on_the_end = values == breaks[0 if right else -1]
    if closed:
        codes[on_the_end] = 0 if right else last
    if lost := np.count_nonzero((codes < 0) & ~np.isnan(values)):
        fix = "pass include_lowest=True" if on_the_end.any() and not closed else "widen the breaks"
        warn(
            InputWarning,
            f"{lost:,} of the values of x lie in no interval, and become missing as in R. To keep "
            f"them, {fix}",
        )
    return codes


@r_function("base::cut", is_test=False)
def cut(
    x: VectorLike,
    breaks: Numbers,
    labels: OneOrMore | None = None,
    include_lowest: bool = False,
    right: bool = True,
    dig_lab: int = 3,
    ordered_result: bool = False,
) -> Any:
    """R's `cut`: numbers grouped into intervals. A missing value stays missing.

    Args:
        x: The numbers. One that lies in no interval becomes missing, with a warning.
        breaks: The ends of the intervals, or how many intervals of equal width to make.
        labels: A name for each interval, or False for their numbers, from 1.
        include_lowest: Close the first interval at its lower end; without `right`, the last at
            its upper end.
        right: Whether an interval holds its upper end, as (0,18] does, and not its lower.
        dig_lab: The significant digits of the breaks in the labels.
        ordered_result: Give an ordered factor.

    Returns:
        A factor, or with `labels=False` a pandas array of integers.

    Examples:
        >>> cut([5, 18, 40, None], [0, 18, 65])  # doctest: +NORMALIZE_WHITESPACE
        [1] (0,18]  (0,18]  (18,65] <NA>
        Levels: (0,18] (18,65]
    """
    closed, right = (
        _arguments.flag(include_lowest, "include_lowest"),
        _arguments.flag(right, "right"),
    )
    digits = _arguments.digits(dig_lab, "dig_lab")
    ordered = _arguments.flag(ordered_result, "ordered_result")
    _refuse_dates(x, breaks)
    values = _read_vector(x, "x")
    ends = _read_breaks(breaks, values)
    codes = _codes(values, ends, right, closed)
    if labels is False:
        return pd.arrays.IntegerArray(codes + 1, codes < 0)
    if labels is None:
        return as_categorical(codes, _interval_labels(ends, digits, right, closed), ordered)
    names = listed(labels, "labels")
    if len(names) != len(ends) - 1:
        raise ValueError(f"labels has {len(names)} values for {len(ends) - 1} intervals")
    return as_categorical(codes, names, ordered)
