"""Dask columns in, a lazy Dask frame out."""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from typing import Any

from rcompat import _warnings
from rcompat._batch.cell_columns import CELLS, check_lengths, read_tables
from rcompat._batch.eager import compile_if_it_pays, evaluate, quietly
from rcompat._batch.procedures import Procedure
from rcompat._lazy import pd
from rcompat._settings import Settings, current, using


def is_lazy(column: object) -> bool:
    """Whether this is a Dask array or series, told without importing Dask."""
    return type(column).__module__.startswith("dask")


def _warn(category: type[UserWarning], message: str) -> None:
    """On a cluster, a worker's warning is sent to the client, where the user can see it."""
    if distributed := sys.modules.get("distributed"):
        try:
            distributed.get_worker()
        except ValueError:
            pass
        else:
            distributed.warn(message, category)
            return
    _warnings.warn(category, message)


def _partition(
    *columns: pd.Series[Any],
    procedure: Procedure,
    settings: Settings,
    partition_info: dict[str, Any] | None = None,
) -> pd.DataFrame:
    number = None if partition_info is None else partition_info["number"]
    with using(Settings(*settings)):
        tables = read_tables(columns, number)
        compile_if_it_pays(procedure, tables)
        return evaluate(procedure, tables, quietly, _warn)


def _as_series(column: Any, name: str) -> Any:
    import dask.array as da
    import dask.dataframe as dd

    if not is_lazy(column):
        raise TypeError(
            f"{name} is a {type(column).__name__}, but another column is Dask's: give all four "
            "as Dask columns, or compute() those that are"
        )
    if not isinstance(column, da.Array | dd.Series) or column.ndim != 1:
        raise ValueError(f"{name} must be one column of counts: a Dask Series or a 1-D Dask array")
    return dd.from_dask_array(column) if isinstance(column, da.Array) else column


def _partitioned_like(first: Any, series: Any, name: str) -> Any:
    if series.divisions == first.divisions:
        return series
    if first.known_divisions and series.known_divisions:
        ends = [(column.divisions[0], column.divisions[-1]) for column in (first, series)]
        if ends[0] == ends[1]:
            return series.repartition(divisions=first.divisions)
    raise ValueError(
        f"a and {name} are partitioned differently, so their rows cannot be paired: take all "
        "four columns from one Dask frame"
    )


def lazily(procedure: Procedure, columns: Sequence[Any]) -> Any:
    """The frame that `evaluate` would give, one partition at a time. Nothing is computed yet."""
    import dask.dataframe as dd

    series = list(map(_as_series, columns, CELLS))
    lengths = [column.shape[0] for column in columns]
    if all(isinstance(length, int | float) and not math.isnan(length) for length in lengths):
        check_lengths(lengths)
    series = [_partitioned_like(series[0], *pair) for pair in zip(series, CELLS, strict=True)]
    meta = pd.DataFrame(index=series[0]._meta.index, columns=list(procedure.columns), dtype=float)
    return dd.map_partitions(
        _partition, *series, procedure=procedure, settings=current(), meta=meta
    )  # type: ignore[no-untyped-call]
