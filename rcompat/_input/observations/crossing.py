"""Cross-tabulation: the one way in which `table`, `xtabs` and a test's two vectors are counted."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.doubles import read_doubles
from rcompat._adapters.libraries import library_of
from rcompat._adapters.limits import check_crossing
from rcompat._adapters.vectors import encode, first_levels
from rcompat._arguments import shown
from rcompat._input.doubts.lookalikes import warn_of_lookalikes
from rcompat._input.observations import engines
from rcompat._input.observations.levels import Factor, as_factor
from rcompat._tables import Table, new_table, values_of
from rcompat._text.numbers import NA
from rcompat._warnings import InputWarning, warn

# With fewer subjects than this for each level, one of them may well stand alone.
_SUBJECTS_A_LEVEL = 10


class Observations(NamedTuple):
    """Factors of one length. A row stands for one subject unless there are `weights`."""

    factors: list[Factor]
    weights: list[NDArray[Any]]

    @property
    def classified(self) -> NDArray[np.bool_]:
        """The rows that have a level of every factor."""
        return np.asarray(np.logical_and.reduce([factor.codes >= 0 for factor in self.factors]))

    def at(self, rows: NDArray[np.bool_]) -> "Observations":
        """Some of the rows. Levels that were not declared are found again among those."""
        if rows.all():
            return self
        factors = [replace(factor, codes=factor.codes[rows]) for factor in self.factors]
        factors = [factor if factor.declared else factor.without_unused() for factor in factors]
        return Observations(factors, [values[rows] for values in self.weights])


def _check_lengths(names: Sequence[str], lengths: Sequence[int]) -> None:
    for name, length in zip(names, lengths, strict=True):
        if length != lengths[0]:
            raise ValueError(
                f"{names[0]} and {name} must have the same length, not {lengths[0]} and {length}"
            )


def _warn_of_indexes(names: Sequence[str], vectors: Sequence[Any]) -> None:
    series = [pair for pair in zip(names, vectors, strict=True) if hasattr(pair[1], "iloc")]
    for name, vector in series[1:]:
        if library_of(vector) == "pandas" and not vector.index.equals(series[0][1].index):
            warn(
                InputWarning,
                f"the indexes of {series[0][0]} and {name} differ; their values are paired by "
                "position, as in R. To pair them by index, align the Series first",
            )
            return


def _factors(names: Sequence[str], vectors: Sequence[Any]) -> list[Factor]:
    check_crossing(names, list(map(first_levels, vectors, names)))
    encoded = [encode(vector, name) for name, vector in zip(names, vectors, strict=True)]
    _check_lengths(names, [len(entry.codes) for entry in encoded])
    # Before the levels are sorted, which would take long for a million IDs.
    check_crossing(names, [len(entry.values) for entry in encoded])
    return list(map(as_factor, encoded))


def _engine_frame_of(names: Sequence[str], vectors: Sequence[Any]) -> Any:
    """Series that are all Polars' or all Arrow's, as a frame for that engine; else None."""
    libraries = set(map(library_of, vectors))
    if libraries not in ({"polars"}, {"pyarrow"}) or len(set(names)) < len(names):
        return None
    import narwhals.stable.v2 as nw

    series = [nw.from_native(vector, series_only=True, pass_through=True) for vector in vectors]
    if not all(isinstance(entry, nw.Series) and len(entry) == len(series[0]) for entry in series):
        return None
    columns = dict(zip(names, series, strict=True))
    return nw.from_dict(columns).to_native()


def observe_vectors(names: Sequence[str], vectors: Sequence[Any]) -> Observations:
    """Vectors paired by position. `names` are for messages."""
    if (frame := _engine_frame_of(names, vectors)) is not None:
        columns, counts = engines.grouped(frame, names, ())
        return Observations(_factors(names, list(columns.values())), counts)
    factors = _factors(names, vectors)
    _warn_of_indexes(names, vectors)
    return Observations(factors, [])


def _read_weights(column: Any, name: str) -> NDArray[np.float64]:
    if getattr(getattr(column, "dtype", None), "kind", "") == "b" and hasattr(column, "iloc"):
        column = column.to_numpy(dtype=float, na_value=np.nan)
    values = read_doubles(column, name)
    if values.ndim != 1:
        raise ValueError(f"{name} must be a vector with one count a row")
    return np.where(np.isnan(values), NA, values)


def observe_frame(data: Any, names: Sequence[str], weights: Sequence[str] = ()) -> Observations:
    """Columns of any frame, or of a dict of vectors."""
    if not engines.in_memory(data):
        columns, sums = engines.grouped(data, names, weights)
        return Observations(_factors(names, list(columns.values())), sums)
    vectors = list(engines.memory_columns(data, names).values())
    factors = _factors(names, vectors)
    columns = engines.memory_columns(data, weights)
    values = [_read_weights(column, f"data[{name!r}]") for name, column in columns.items()]
    _check_lengths([names[0], *weights], [len(factors[0].codes), *map(len, values)])
    _warn_of_indexes([*names, *weights], [*vectors, *columns.values()])
    return Observations(factors, values)


def cross(factors: Sequence[Factor], weights: NDArray[Any] | None = None) -> NDArray[Any]:
    """The count, or the sum of weights, in each cell. Rows with a missing code are left out."""
    shape = [len(factor.levels) for factor in factors]
    size = math.prod(shape)
    cells = factors[0].codes.copy()
    for factor in factors[1:]:
        cells *= len(factor.levels)
        cells += factor.codes
    for factor in factors:
        if factor.has_missing:
            cells[factor.codes < 0] = size
    totals = np.bincount(cells, weights, minlength=size + 1)[:size].reshape(shape)
    return totals.astype(np.int64 if weights is None else weights.dtype, copy=False)


def _warn_of_header_rows(observations: Observations, table: Table) -> None:
    """A second header or a footer is one subject with a level of its own in every variable.

    Such a subject alone makes any association overwhelming. An engine that has grouped the rows
    no longer says where it stood.
    """
    factors, weights = observations
    counts = values_of(table)
    is_small = counts.sum() < _SUBJECTS_A_LEVEL * max(counts.shape)
    if min(counts.shape) < 3 or is_small or any(factor.numeric for factor in factors):
        return
    for row in np.flatnonzero(weights[0] == 1).tolist() if weights else (0, 1, -1):
        codes = [int(factor.codes[row]) for factor in factors]
        is_alone = (
            code >= 0 and counts.take(code, axis).sum() == 1 for axis, code in enumerate(codes)
        )
        if all(is_alone):
            levels = tuple(factor.levels[code] for factor, code in zip(factors, codes, strict=True))
            warn(
                InputWarning,
                f"one row alone has the levels {shown(levels)}, and it is counted as a subject, as "
                "in R. If it is a second header or a note, drop that row first",
            )
            return


def counted(observations: Observations, titles: Sequence[str], names: Sequence[str]) -> Table:
    """The table with its dimensions under `titles`. `names` are for messages."""
    factors, weights = observations
    for factor, name in zip(factors, names, strict=True):
        warn_of_lookalikes(factor.levels, name)
    labels = tuple(factor.levels or None for factor in factors)
    table = new_table(cross(factors, *weights), labels, tuple(titles), "table")
    if len(factors) > 1 and table.dtype.kind == "i":
        _warn_of_header_rows(observations, table)
    return table
