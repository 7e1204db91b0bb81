"""Python values as R literals. The text is pure ASCII, so it reads alike in every locale."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from rcompat._tables import Table, kind_of, labels_of, titles_of, values_of
from rcompat._text.numbers import is_na


def _escape(char: str) -> str:
    if char in '"\\':
        return "\\" + char
    if " " <= char <= "~":
        return char
    if char == "\0":
        raise ValueError("a label holds a NUL character, which R's strings cannot hold")
    if "\ud800" <= char <= "\udfff":
        raise ValueError("a label holds a lone surrogate, which is not text that R can hold")
    return f"\\u{ord(char):04x}" if ord(char) < 0x10000 else f"\\U{ord(char):08x}"


def r_string(text: str | None) -> str:
    return "NA_character_" if text is None else '"' + "".join(map(_escape, text)) + '"'


def r_number(value: float) -> str:
    if math.isnan(value):
        return "NA_real_" if is_na(value) else "NaN"
    if math.isinf(value):
        return "Inf" if value > 0 else "-Inf"
    if value.is_integer() and abs(value) <= 2**53:
        return str(int(value))
    return repr(value)


def r_vector(items: Iterable[str]) -> str:
    """A call of c(), on lines short enough to read and to paste into R's console."""
    lines = [""]
    for item in items:
        if len(lines[-1]) > 80:
            lines.append("  ")
        lines[-1] += item + ", "
    return "c(" + "\n".join(line.rstrip() for line in lines).removesuffix(",") + ")"


def _table(table: Table) -> str:
    cells = r_vector(map(r_literal, values_of(table).ravel(order="F").tolist()))
    if table.dtype.kind == "i":
        cells = f"as.integer({cells})"
    labels = [
        "NULL" if entry is None else r_vector(map(r_string, entry)) for entry in labels_of(table)
    ]
    if table.ndim == 1 and kind_of(table) == "array":
        return cells if labels_of(table) == (None,) else f"setNames({cells}, {labels[0]})"
    text = f"array({cells}, dim = {r_vector(map(str, table.shape))}"
    if titles_of(table) or any(entry is not None for entry in labels_of(table)):
        dimnames = f"list({', '.join(labels)})"
        if titles_of(table):
            dimnames = f"setNames({dimnames}, {r_vector(map(r_string, titles_of(table)))})"
        text += f", dimnames = {dimnames}"
    return text + ")" if kind_of(table) == "array" else f"as.table({text}))"


def r_literal(value: Any) -> str:
    """A scalar, a flat sequence (None is NA), a mapping (a named list) or a table."""
    if isinstance(value, np.generic):
        value = value.item()
    if value is None:
        return "NULL"
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return r_number(float(value))
    if isinstance(value, str):
        return r_string(value)
    if isinstance(value, Table):
        return _table(value)
    if isinstance(value, Mapping):
        entries = ", ".join(map(r_literal, value.values()))
        return f"setNames(list({entries}), {r_vector(map(r_string, value))})"
    if isinstance(value, list | tuple | np.ndarray):
        return r_vector("NA" if item is None else r_literal(item) for item in value)
    raise TypeError(f"a {type(value).__name__} has no R literal")
