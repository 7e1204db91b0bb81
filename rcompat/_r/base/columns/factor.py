"""R's factor."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rcompat import _arguments
from rcompat._adapters.labels import as_label, is_missing
from rcompat._adapters.libraries import library_of
from rcompat._adapters.vectors import encode
from rcompat._calls import r_function
from rcompat._input.observations.exclusion import Exclusion, listed, read_exclude, spellings
from rcompat._input.observations.levels import NA_CATEGORY, Factor, as_factor
from rcompat._lazy import OnDemand, pd
from rcompat._settings import current
from rcompat._storage import MAKERS
from rcompat._text.numbers import NA
from rcompat._types import OneOrMore, VectorLike
from rcompat._warnings import InputWarning, warn

if TYPE_CHECKING:
    from rcompat._r.base.columns import categorical as categorical
else:
    categorical = OnDemand("rcompat._r.base.columns.categorical")

MAKERS["RFactor"] = lambda values: categorical.RFactor(values)
MAKERS["NullableFactor"] = lambda values: categorical.NullableFactor(values)


def is_ordered(x: Any) -> bool:
    return getattr(getattr(x, "dtype", None), "ordered", False) is True


def is_nullable(x: Any) -> bool:
    """Whether comparing the vector with a value leaves its missing values missing."""
    if library_of(x) not in ("pandas", "rcompat") or not hasattr(x, "dtype"):
        return False
    is_ours = isinstance(getattr(x, "array", x), categorical.NullableFactor)
    return is_ours or getattr(x.dtype, "na_value", None) is pd.NA


def as_categorical(
    codes: NDArray[np.intp], values: list[Any], ordered: bool, nullable: bool = True
) -> categorical.RFactor:
    """Equal values merge. They keep their type, so that `x == 1` works, unless types mix."""
    if any(map(is_missing, values)) or len(set(map(type, values))) > 1:
        values = [NA_CATEGORY if label is None else label for label in map(as_label, values)]
    merged = encode(values, "labels")
    dtype = pd.CategoricalDtype(pd.Index(merged.values), ordered)
    kind: type[categorical.RFactor]
    kind = categorical.NullableFactor if nullable else categorical.RFactor
    return kind(pd.Categorical.from_codes(np.append(merged.codes, -1)[codes], dtype=dtype))


def with_original_values(result: Factor, x: Any, ordered: bool) -> categorical.RFactor:
    """A factor made from `x`, with each level in the type that it had there."""
    originals = {as_label(value): value for value in encode(x, "x").values}
    values = [originals.get(label, label) for label in result.levels]
    return as_categorical(result.codes, values, ordered, is_nullable(x))


def exclusion_for(source: Factor, exclusion: Exclusion) -> Exclusion:
    """In later releases of R, 0 and 1 exclude the flags FALSE and TRUE.

    That was seen in R 4.5 and 4.6, and not in 4.2. R's NEWS does not say when it began.
    """
    are_flags = source.numeric and set(source.levels) <= {"FALSE", "TRUE"}
    if not (are_flags and current().r_is_at_least("4.5")):
        return exclusion
    return exclusion._replace(labels=exclusion.by_value([True, False]))


def _matched(source: Factor, levels: list[Any], excluded: Collection[str | None]) -> Factor:
    """The rows under levels that the user gave."""
    present = set(source.levels)
    labels = [next((s for s in spellings(v) if s in present), as_label(v)) for v in levels]
    if len(set(labels)) < len(labels):
        raise ValueError(f"levels has a value twice: {_arguments.shown(levels)}")
    unlisted = present - {None, *labels, *excluded}
    if lost := [label for label in source.levels if label in unlisted]:
        warn(
            InputWarning,
            f"the values {_arguments.shown(lost)} of x are not among the levels, and become "
            "missing as in R. If that is meant, name them in exclude",
        )
    return source.with_levels(labels, count_missing=True)


def _relabelled(labels: object, count: int) -> list[Any]:
    given = listed(labels, "labels")
    if len(given) == count:
        return given
    if len(given) == 1:
        return [f"{as_label(given[0])}{number}" for number in range(1, count + 1)] or given
    raise ValueError(f"labels has {len(given)} values for {count} levels: give one for each")


@r_function("base::factor", is_test=False)
def factor(
    x: VectorLike = (),
    levels: OneOrMore | None = None,
    labels: OneOrMore | None = None,
    exclude: OneOrMore | None = NA,
    ordered: bool | None = None,
) -> categorical.RFactor:
    """R's `factor`: a vector with a fixed order of levels, as a pandas Categorical.

    Args:
        x: The observations. None, NaN, NaT and `pd.NA` are missing.
        levels: The values in the order wanted; any other becomes missing. By default, the values
            that occur, in R's order.
        labels: A name for each level; levels with one name are merged. Or one name, to number.
        exclude: Values that become missing. With None, the missing value is itself a level.
        ordered: Whether the levels have a rank. By default, whether those of `x` have.

    Returns:
        A Categorical that prints as R prints a factor.

    Examples:
        >>> factor([0, 1, 1, None], levels=[1, 0], labels=["yes", "no"])
        [1] no   yes  yes  <NA>
        Levels: yes no
    """
    ordered = is_ordered(x) if ordered is None else _arguments.flag(ordered, "ordered")
    exclusion = read_exclude(exclude)
    encoded = encode(x, "x")
    source = as_factor(encoded).without_unused()
    if levels is None:
        exclusion = exclusion_for(source, exclusion)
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
    return as_categorical(result.codes, values, ordered, is_nullable(x))


@r_function("base::ordered", is_test=False)
def ordered(
    x: VectorLike = (),
    levels: OneOrMore | None = None,
    labels: OneOrMore | None = None,
    exclude: OneOrMore | None = NA,
) -> categorical.RFactor:
    """R's `ordered`: a factor whose levels have a rank, so that `x >= "mid"` has a meaning.

    Args:
        x: The observations.
        levels: The values from lowest to highest; any other becomes missing.
        labels: A name for each level.
        exclude: Values that become missing.

    Returns:
        An ordered Categorical that prints as in R.

    Examples:
        >>> ordered(["high", "low", None], levels=["low", "high"])
        [1] high low  <NA>
        Levels: low < high
    """
    return categorical.NullableFactor(factor(x, levels, labels, exclude, ordered=True))
