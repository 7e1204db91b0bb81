"""R's factor and relevel."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rcompat import _options
from rcompat._spelling import checks_keywords
from rcompat._tables.base.exclusion import listed, read_exclude, spellings
from rcompat._tables.factor import NA_CATEGORY, Factor, as_factor, read_factor
from rcompat._tables.labels import as_label, is_missing
from rcompat._tables.vectors import encode
from rcompat._text.numbers import NA
from rcompat._warnings import InputWarning, warn

if TYPE_CHECKING:
    from rcompat._tables.base.categorical import RFactor


def _is_ordered(x: Any) -> bool:
    return getattr(getattr(x, "dtype", None), "ordered", False) is True


def _categorical(codes: NDArray[np.intp], values: list[Any], ordered: bool) -> RFactor:
    """Equal values merge. They keep their type, so that `x == 1` works, unless types mix."""
    import pandas as pd

    from rcompat._tables.base.categorical import RFactor

    if any(map(is_missing, values)) or len(set(map(type, values))) > 1:
        values = [NA_CATEGORY if label is None else label for label in map(as_label, values)]
    merged = encode(values, "labels")
    dtype = pd.CategoricalDtype(pd.Index(merged.values), ordered)
    return RFactor(pd.Categorical.from_codes(np.append(merged.codes, -1)[codes], dtype=dtype))


def _matched(source: Factor, levels: list[Any], excluded: Collection[str | None]) -> Factor:
    """The rows under levels that the user gave."""
    present = set(source.levels)
    labels = [next((s for s in spellings(v) if s in present), as_label(v)) for v in levels]
    if len(set(labels)) < len(labels):
        raise ValueError(f"levels has a value twice: {_options.shown(levels)}")
    unlisted = present - {None, *labels, *excluded}
    if lost := [label for label in source.levels if label in unlisted]:
        warn(
            InputWarning,
            f"the values {_options.shown(lost)} of x are not among the levels, and become missing "
            "as in R. If that is meant, name them in exclude",
        )
    return source.with_levels(labels, count_missing=True)


def _relabelled(labels: object, count: int) -> list[Any]:
    given = listed(labels, "labels")
    if len(given) == count:
        return given
    if len(given) == 1:
        return [f"{as_label(given[0])}{number}" for number in range(1, count + 1)] or given
    raise ValueError(f"labels has {len(given)} values for {count} levels: give one for each")


@checks_keywords
def factor(
    x: object = (),
    levels: object = None,
    labels: object = None,
    exclude: object = NA,
    ordered: bool | None = None,
) -> RFactor:
    """R's `factor`: a vector with a fixed order of levels, as a pandas Categorical.

    Args:
        x: The observations. None, NaN, NaT and `pd.NA` are missing.
        levels: The values in the order wanted; any other becomes missing. By default, the values
            that occur, in R's order.
        labels: A name for each level; levels with one name are merged. Or one name, to number.
        exclude: Values that become missing. With None, the missing value is itself a level.
        ordered: Whether the levels have a rank. By default, whether those of `x` have.

    Examples:
        >>> factor([0, 1, 1, None], levels=[1, 0], labels=["yes", "no"])
        [1] no   yes  yes  <NA>
        Levels: yes no
    """
    ordered = _is_ordered(x) if ordered is None else _options.flag(ordered, "ordered")
    exclusion = read_exclude(exclude)
    encoded = encode(x, "x")
    source = as_factor(encoded).without_unused()
    if levels is None:
        exclusion.near_misses(source)
        result = source.with_missing_level() if source.has_missing else source
        result = result.without(exclusion.labels)
        originals = {as_label(value): value for value in encoded.values}
        values = [originals.get(label, label) for label in result.levels]
    else:
        excluded = exclusion.by_value(given := listed(levels, "levels"))
        values = [value for value in given if as_label(value) not in excluded]
        result = _matched(source, values, excluded)
    if labels is not None:
        values = _relabelled(labels, len(values))
    return _categorical(result.codes, values, ordered)


@checks_keywords
def relevel(x: object, ref: object) -> RFactor:
    """R's `relevel`: the same factor with one level moved to the front.

    Args:
        x: A factor that is not ordered. Any other vector is made a factor first.
        ref: The level to put first: its label, or its position numbered from 1, as in R.

    Examples:
        >>> relevel(factor(["no", "no", "yes"]), ref="yes")
        [1] no  no  yes
        Levels: yes no
    """
    if _is_ordered(x):
        raise TypeError("x is an ordered factor, whose levels have a rank: use factor(x, levels)")
    source = read_factor(x, "x")
    first = source.levels[_reference(ref, source)]
    result = source.with_levels((first, *source.levels))
    originals = {as_label(value): value for value in encode(x, "x").values}
    return _categorical(result.codes, [originals.get(key, key) for key in result.levels], False)


def _reference(ref: object, source: Factor) -> int:
    label, levels = as_label(ref), list(source.levels)
    if isinstance(ref, str | bool | np.bool_):
        if label not in levels:
            raise ValueError(f"ref={ref!r} is not among the levels, {_options.shown(levels)}")
        return levels.index(label)
    if label == "0":
        raise ValueError("ref=0 is no position: R numbers levels from 1. For a label, write '0'")
    position = _options.whole_number(ref, "ref", 1, len(levels)) - 1
    if label in levels and levels[position] != label:
        warn(
            InputWarning,
            f"ref={label} is a position, as in R, and picks the level {levels[position]!r}. For "
            f"the level {label!r}, write ref={label!r}",
        )
    return position
