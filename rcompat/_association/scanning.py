"""One pass over a frame, for many columns that are each crossed with the same few others."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.libraries import library_of
from rcompat._input.observations import engines
from rcompat._lazy import pd


class Scan(NamedTuple):
    """One of the many columns, with the few. A row stands for `repeats` rows, or else for one."""

    name: str
    column: Any
    few: engines.Columns
    repeats: NDArray[Any] | None


def _in_memory(data: Any, many: Sequence[str], few: Sequence[str]) -> Iterator[Scan]:
    shared = engines.memory_columns(data, few)
    for name, column in engines.memory_columns(data, many).items():
        yield Scan(name, column, shared, None)


def _by_groups(data: Any, many: Sequence[str], few: Sequence[str]) -> Iterator[Scan]:
    """The columns are stored apart, so the engine reads each of the many once."""
    import narwhals.stable.v2 as nw

    frame = nw.from_native(data, eager_only=True)
    for name in many:
        used = frame.select(name, *few).to_native()
        columns, (repeats,) = engines.grouped(used, [name, *few], ())
        yield Scan(name, columns.pop(name), columns, repeats)


def _by_partition(data: Any, many: Sequence[str], few: Sequence[str]) -> Iterator[Scan]:
    """Each of Dask's partitions is loaded once, and grouped by its worker."""
    from dask.base import compute
    from dask.delayed import delayed

    def of_partition(partition: Any) -> list[Scan]:
        return list(_by_groups(partition, many, few))

    partitions = data.rename(columns=str)[[*many, *few]].to_delayed()
    results = compute(*map(delayed(of_partition), partitions))  # type: ignore[no-untyped-call]
    for parts in zip(*results, strict=True):
        column = pd.concat([part.column for part in parts])
        shared = {name: pd.concat([part.few[name] for part in parts]) for name in few}
        yield Scan(parts[0].name, column, shared, np.concatenate([part.repeats for part in parts]))


def _as_text(name: str) -> Any:
    """A column as text. DuckDB drops nulls when it stacks, so they are "", and the rest "=..."."""
    import narwhals.stable.v2 as nw

    marked = nw.concat_str(nw.lit("="), nw.col(name).cast(nw.String))
    return nw.when(nw.col(name).is_null()).then(nw.lit("")).otherwise(marked)


def _from_text(marked: list[str], dtype: Any) -> Any:
    """The reverse of `_as_text`."""
    import narwhals.stable.v2 as nw

    texts = [text[1:] if text else None for text in marked]
    if dtype == nw.Enum:
        return pd.Categorical(texts, categories=dtype.categories)
    if dtype == nw.Boolean:
        return [None if text is None else text == "true" for text in texts]
    if dtype.is_numeric():
        number = int if dtype.is_integer() else float
        return [None if text is None else number(text) for text in texts]
    return texts


def _by_query(frame: Any, many: Sequence[str], few: Sequence[str]) -> Iterator[Scan]:
    """A database stacks the many columns as text, and groups them all in one query."""
    import narwhals.stable.v2 as nw

    schema = frame.collect_schema()
    stacked = {f"many{i}": _as_text(name) for i, name in enumerate(many)}
    keys = {f"few{i}": nw.col(name) for i, name in enumerate(few)}
    long = frame.select(**stacked, **keys).unpivot(on=list(stacked), index=list(keys))
    groups = long.group_by("variable", "value", *keys).agg(nw.len()).collect()
    parts = {key: part for (key,), part in groups.group_by("variable")}
    for key, name in zip(stacked, many, strict=True):
        part = parts.get(key, groups.head(0))
        shared = {other: part[alias].to_native() for alias, other in zip(keys, few, strict=True)}
        column = _from_text(part["value"].to_list(), schema[name])
        yield Scan(name, column, shared, part["len"].to_numpy())


def scans(data: Any, many: Sequence[str], few: Sequence[str]) -> Iterator[Scan]:
    """One for each of the many columns, in their order."""
    if engines.in_memory(data):
        return _in_memory(data, many, few)
    if library_of(data) == "dask":
        return _by_partition(data, many, few)
    import narwhals.stable.v2 as nw

    if library_of(data) == "pyarrow":
        import pyarrow as pa

        data = pa.table(data)
    frame = nw.from_native(data).select(*many, *few)
    if library_of(data) == "polars":
        frame = frame.lazy().collect()
    if isinstance(frame, nw.LazyFrame):
        return _by_query(frame, many, few)
    return _by_groups(frame.to_native(), many, few)
