"""Data frames of any library. All but pandas' are first reduced by their own engine."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from rcompat._adapters import r_objects
from rcompat._adapters.libraries import library_of
from rcompat._adapters.limits import FIRST_ROWS, check_crossing
from rcompat._adapters.sheets import reading_advice
from rcompat._arguments import shown, suggestion
from rcompat._input.doubts.lookalikes import plain_form
from rcompat._text.numbers import NA

Columns = dict[str, Any]


def is_frame(data: Any) -> bool:
    """Whether `data` is a data frame, or a dict that stands for one."""
    if isinstance(data, Mapping) or r_objects.inherits(data, "data.frame"):
        return True
    if isinstance(data, list | tuple | np.ndarray) or library_of(data) == "rpy2":
        return False
    if library_of(data) in ("pandas", "dask"):
        return hasattr(type(data), "groupby") and data.ndim == 2
    return _engine_frame(data) is not None


def _engine_frame(data: Any) -> Any:
    """The narwhals frame around `data`, or None if narwhals does not take it for a frame."""
    import narwhals.stable.v2 as nw

    if library_of(data) == "pyarrow" and hasattr(data, "to_struct_array"):
        import pyarrow as pa

        # Arrow cannot group by a column whose chunks have dictionaries of their own.
        data = pa.table(data).unify_dictionaries()
    frame = nw.from_native(data, pass_through=True)
    return frame if isinstance(frame, nw.DataFrame | nw.LazyFrame) else None


def in_memory(data: object) -> bool:
    """Whether the columns can be read as they are, with no engine."""
    return isinstance(data, Mapping) or library_of(data) in ("pandas", "rpy2")


def _by_name(data: Any) -> Any:
    return r_objects.r_entries(data) if library_of(data) == "rpy2" else data


def column_names(data: Any) -> list[str]:
    if in_memory(data) or library_of(data) == "dask":
        return list(map(str, _by_name(data)))
    return list(_engine_frame(data).collect_schema().names())


def find_column(name: str, names: Sequence[str]) -> str:
    """The column of that name. Spaces around a header don't count, as in R's read.csv."""
    found = [known for known in names if known == name]
    found = found or [known for known in names if known.strip("\ufeff").strip() == name]
    if len(found) == 1:
        return found[0]
    if found:
        raise ValueError(f"data has {len(found)} columns named {name!r}: rename all but one")
    listed = ", ".join(map(shown, names[:12]))
    if len(names) > 12:
        listed += ", ..."
    raise ValueError(f"data has no column {shown(name)}; it has {listed}{_advice(name, names)}")


def _advice(name: str, names: Sequence[str]) -> str:
    if advice := reading_advice(names):
        return advice
    same = [known for known in names if plain_form(known) == plain_form(name)]
    return f". Did you mean {same[0]!r}?" if same else suggestion(name[:100], names)


def memory_columns(data: Any, names: Sequence[str]) -> Columns:
    """Columns of a frame in memory or of a dict, by the text of their names."""
    data = _by_name(data)
    keys = {str(key): key for key in data}
    return {name: data[keys[name]] for name in names}


def _weight(frame: Any, name: str) -> Any:
    import narwhals.stable.v2 as nw

    dtype = frame.collect_schema()[name]
    if not (dtype.is_numeric() or dtype == nw.Boolean):
        first = frame.select(name).drop_nulls().head(1000).lazy().collect()[name].to_list()
        odd = [value for value in first if not str(value).isdecimal()] or first
        holds = f"such as {shown(odd[0])}" if odd else "all missing"
        kind = "text" if dtype == nw.String else f"{dtype} values"
        raise TypeError(f"data[{name!r}] holds {kind}, {holds}: convert the counts to numbers")
    return nw.col(name).cast(nw.Float64).fill_nan(None)


def _groups(data: Any, names: Sequence[str], weights: Sequence[str]) -> Any:
    """The grouped frame, with columns key0, key1, ... and either len, or sum0, no_sum0, ..."""
    import narwhals.stable.v2 as nw

    frame = _engine_frame(data)
    keys = {f"key{index}": nw.col(name) for index, name in enumerate(names)}
    sums = {f"sum{index}": _weight(frame, name) for index, name in enumerate(weights)}
    gaps = {f"no_{total}": weight.is_null() for total, weight in sums.items()}
    for name, dtype in frame.select(*names).collect_schema().items():
        if dtype.is_nested():
            raise ValueError(f"data[{name!r}] must have one value a subject, not a {dtype}")
    if isinstance(frame, nw.DataFrame):
        check_crossing(names, [frame[name].head(FIRST_ROWS).n_unique() for name in names])
    totals = [nw.col(total).sum() for total in sums] or [nw.len()]
    groups = frame.select(**keys, **sums, **gaps).group_by(*keys, *gaps).agg(*totals)
    groups = groups.lazy().collect()
    check_crossing(names, [groups[key].n_unique() for key in keys])
    return groups


def _partition_groups(data: Any, names: Sequence[str], weights: Sequence[str]) -> Any:
    """Dask's workers group a partition each. narwhals is dropping its own backend for Dask."""
    import narwhals.stable.v2 as nw
    from dask.base import compute
    from dask.delayed import delayed

    def of_partition(partition: Any) -> Any:
        return _groups(partition, names, weights).to_native()

    used = data.rename(columns=str)[[*names, *weights]]
    parts = compute(*map(delayed(of_partition), used.to_delayed()))  # type: ignore[no-untyped-call]
    return nw.concat(map(nw.from_native, parts))


def grouped(data: Any, names: Sequence[str], weights: Sequence[str]) -> tuple[Columns, list[Any]]:
    """A few rows that stand for all: combinations, with their sums of weights or their counts.

    Rows that lack a weight are grouped apart from the rest, and their sum is NA.
    """
    groups = (_partition_groups if library_of(data) == "dask" else _groups)(data, names, weights)
    columns = {name: groups[f"key{index}"].to_native() for index, name in enumerate(names)}
    if not weights:
        return columns, [groups["len"].to_numpy().astype(np.int64)]
    totals = [f"sum{index}" for index in range(len(weights))]
    return columns, [np.where(groups[f"no_{total}"], NA, groups[total]) for total in totals]
