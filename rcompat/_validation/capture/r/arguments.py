"""The evaluated arguments of an R call, as those of rcompat's function."""

import inspect
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np

from rcompat._lazy import pd
from rcompat._results.record import attribute_name
from rcompat._tables import Table, new_table
from rcompat._validation.answers.r_values import NA_INTEGER, RValue

_VECTORS = ("x", "y", "z")


@cache
def parameters_of(function: Callable[..., Any]) -> Mapping[str, inspect.Parameter]:
    return inspect.signature(function).parameters


def _column(value: RValue) -> Any:
    """A vector with one value a subject."""
    if value.inherits("factor"):
        levels = ["<NA>" if level is None else level for level in value.attribute("levels")]
        codes = np.where(value.cells == NA_INTEGER, 0, value.cells) - 1
        return pd.Categorical.from_codes(codes, pd.Index(levels))
    if value.kind == "logical":
        return pd.arrays.BooleanArray(value.cells > 0, value.cells == NA_INTEGER)
    return value.cells if isinstance(value.cells, list) else value.doubles()


def _vector(value: RValue) -> Any:
    """One of x, y and z. Numbers keep their names, for the functions that take counts there."""
    column, names = _column(value), value.attribute("names")
    return pd.Series(column, names) if names and isinstance(column, np.ndarray) else column


def _table(value: RValue) -> Table:
    is_whole = value.kind == "integer" and NA_INTEGER not in value.cells
    cells = value.cells.astype(np.int64) if is_whole else value.doubles().copy()
    if "dim" not in value.attributes:
        return new_table(cells, (tuple(value.attribute("names")) or None,))
    labels = tuple(tuple(entry.cells) or None for entry in value.attribute("dimnames"))
    titles = tuple(value.attributes["dimnames"].attribute("names")) if labels else ()
    cells = np.ascontiguousarray(cells.reshape(value.attribute("dim"), order="F"))
    kind: Any = "table" if value.inherits("table") else "array"
    return new_table(cells, labels or None, titles or None, kind)


def _python_value(value: RValue) -> Any:
    names = value.attribute("names")
    if value.inherits("data.frame"):
        rows = value.attribute("row.names")
        index = rows if isinstance(rows, list) and rows else None
        return pd.DataFrame(dict(zip(names, map(_column, value.cells), strict=True)), index)
    if value.kind == "NULL":
        return None
    if value.kind == "list":
        entries = list(map(_python_value, value.cells))
        return dict(zip(names, entries, strict=True)) if names else entries
    is_flags = value.kind == "logical" and len(value.cells) > 1 and "dim" not in value.attributes
    if value.inherits("factor") or is_flags:
        return _column(value)
    if value.kind == "character":
        return value.cells[0] if len(value.cells) == 1 else value.cells
    if len(value.cells) != 1 or "dim" in value.attributes:
        return _table(value)
    number = value.doubles().item()
    return bool(number) if value.kind == "logical" and number == number else number


def _parameter(name: str | None, known: Mapping[str, inspect.Parameter]) -> str:
    """R lets the start of a name stand for it, and `...` can pass such a start on."""
    spelt = attribute_name(name or "")
    meant = [spelt] if spelt in known else [key for key in known if name and key.startswith(spelt)]
    if len(meant) != 1:
        raise NotImplementedError(f"rcompat cannot repeat the argument {name or '...'!r}")
    return meant[0]


def python_arguments(function: Callable[..., Any], given: RValue) -> tuple[dict[str, Any], bool]:
    """The arguments by name, and whether any of them has one value or row for each subject.

    Raises NotImplementedError for an argument that rcompat's function does not have.
    """
    known, names = parameters_of(function), given.attribute("names") or [""] * len(given.cells)
    # A generic function passes its further arguments on as they were written, perhaps by position.
    free = iter([key for key in known if key not in map(attribute_name, filter(None, names))])
    pairs = zip(
        (_parameter(name or next(free, ""), known) for name in names), given.cells, strict=True
    )
    # R's NULL says something only where rcompat's default is not None.
    values = {
        name: value
        for name, value in pairs
        if value.kind != "NULL" or known[name].default is not None
    }
    x = values.get("x")
    is_vector = x is not None and x.kind != "list" and len(x.attribute("dim")) < 2
    vectors = _VECTORS if is_vector and "y" in values else ()
    arguments = {
        name: _vector(value) if name in vectors else _python_value(value)
        for name, value in values.items()
    }
    # R's NA stands for no value where rcompat's default is None.
    for name, value in values.items():
        if value.kind == "logical" and value.cells.tolist() == [NA_INTEGER]:
            arguments[name] = None if known[name].default is None else arguments[name]
        # An option may be a vector of flags, which is recycled.
        elif isinstance(known[name].default, bool) and len(value.cells) > 1:
            arguments[name] = (value.cells != 0).tolist()
    # A single count keeps its name, which R may print.
    for name in values.keys() & {"x", "T", "p"}:
        takes_vector = name != "p" or known[name].default is None
        if takes_vector and isinstance(arguments[name], float) and values[name].attribute("names"):
            arguments[name] = _table(values[name])
    has_frame = any(value.inherits("data.frame") for value in values.values())
    return arguments, bool(vectors) or has_frame
