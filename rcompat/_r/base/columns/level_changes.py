"""R's addNA and droplevels."""

from __future__ import annotations

from types import EllipsisType
from typing import Any

from rcompat import _arguments
from rcompat._calls import r_function
from rcompat._input.observations.exclusion import read_exclude
from rcompat._input.observations.levels import read_factor
from rcompat._lazy import pd
from rcompat._r.base.columns.factor import categorical, is_ordered, with_original_values
from rcompat._types import OneOrMore, TableLike, VectorLike


@r_function("base::addNA", is_test=False)
def addNA(x: VectorLike, ifany: bool = False) -> categorical.RFactor:
    """R's `addNA`: a factor in which the missing value is a level, so that tables count it.

    Args:
        x: A factor, or any vector.
        ifany: Add the level only if some value is missing.

    Returns:
        A factor whose last level is `<NA>`.

    Examples:
        >>> addNA(["yes", None, "no"])  # doctest: +NORMALIZE_WHITESPACE
        [1] yes  <NA> no
        Levels: no yes <NA>
    """
    source = read_factor(x, "x")
    if not _arguments.flag(ifany, "ifany") or source.has_missing:
        source = source.with_missing_level()
    return with_original_values(source, x, is_ordered(x))


def _dropped(x: Any, exclude: object) -> categorical.RFactor:
    source = read_factor(x, "x")
    if exclude is ...:
        exclude = None if None in source.levels else [None]
    kept = source.with_missing_level() if source.has_missing else source
    kept = kept.without_unused().without(read_exclude(exclude).labels)
    return categorical.NullableFactor(with_original_values(kept, x, is_ordered(x)))


@r_function("base::droplevels", is_test=False)
def droplevels(x: TableLike, exclude: OneOrMore | EllipsisType | None = ...) -> Any:
    """R's `droplevels`: a factor without the levels that no value has.

    Args:
        x: A factor, or a pandas DataFrame, of which every factor is treated.
        exclude: More levels to drop. Their values become missing.

    Returns:
        A factor, or a new DataFrame. The levels keep their order.

    Examples:
        >>> from rcompat import factor
        >>> droplevels(factor(["low", "high"], levels=["low", "mid", "high"]))
        [1] low  high
        Levels: low high
    """
    if not isinstance(x, pd.DataFrame):
        return _dropped(x, exclude)
    frame = x.copy()
    for place, dtype in enumerate(x.dtypes):
        if isinstance(dtype, pd.CategoricalDtype):
            frame.isetitem(place, _dropped(x.iloc[:, place], exclude))
    return frame
