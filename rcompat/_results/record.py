"""R's named list: an immutable mapping whose entries are also attributes."""

from __future__ import annotations

import keyword
import math
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np

from rcompat import _arguments
from rcompat._arguments import suggestion
from rcompat._lazy import pd
from rcompat._results.quirks import one_quirk_warning, warn_of_quirks
from rcompat._results.values import Immutable
from rcompat._settings import using
from rcompat._storage import reduced, stored
from rcompat._tables import Table
from rcompat._text import layout
from rcompat._text.numbers import format_numbers

_Value = TypeVar("_Value")


class Deferred(Generic[_Value]):
    """An entry that is computed when first read. It must close over immutable data only."""

    __slots__ = ("compute",)

    def __init__(self, compute: Callable[[], _Value]) -> None:
        self.compute = compute


def _settled(entries: dict[str, Any], key: str) -> Any:
    value = entries[key]
    if type(value) is Deferred:
        value = entries[key] = value.compute()
    return value


@cache
def attribute_name(key: str) -> str:
    """The Python spelling of one of R's names."""
    name = re.sub(r"\W", "_", key)
    return name + "_" if keyword.iskeyword(name) else name


@cache
def _declared(kind: type) -> frozenset[str]:
    """The fields that a class annotates, which read as None where R leaves them out."""
    import inspect

    names = (name for base in kind.__mro__ for name in inspect.get_annotations(base))
    return frozenset(name for name in names if not name.startswith("_"))


def _restore(kind: type[Record], state: dict[str, Any]) -> Record:
    """Unpickle. Pickles of format 1 name this function, so it may not move."""
    record = object.__new__(kind)
    record.__dict__.update(state)
    return record


class Record(Immutable, Mapping[str, Any]):
    """A read-only mapping under R's names; `res["conf.int"]` is also `res.conf_int`."""

    _fields: dict[str, Any]
    # For some keys, the QuirkWarning to give when that entry is read; "" for none.
    _quirks: dict[str, Any]

    def __init__(self, fields: dict[str, Any], quirks: dict[str, Any] | None = None) -> None:
        state = self.__dict__
        state["_fields"], state["_quirks"] = fields, quirks or {}

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        stored(cls, partial(_restore, cls))

    def _stored(self, key: str) -> Any:
        """An entry as it is kept: no copy, no conversion and no warning."""
        return _settled(self._fields, key)

    def _quirk(self, key: str) -> str:
        return str(_settled(self._quirks, key)) if key in self._quirks else ""

    def _all_quirks(self) -> list[str]:
        """The warnings of every entry, nested ones too."""
        messages = [self._quirk(key) for key in self]
        for value in map(self._stored, self):
            if isinstance(value, Record):
                messages += value._all_quirks()
        return list(dict.fromkeys(filter(None, messages)))

    def _as_entry(self) -> Any:
        """What a user gets on reading this record from the one that holds it."""
        return self

    def __getitem__(self, key: str) -> Any:
        if key not in self._fields:
            raise KeyError(f"no field {key!r}{suggestion(str(key), list(self))}")
        value = self._stored(key)
        if self._quirks:
            warn_of_quirks(self._quirk(key))
        if isinstance(value, float | str):
            return value
        if isinstance(value, Table | np.ndarray):
            return value.copy()
        return value._as_entry() if isinstance(value, Record) else value

    if not TYPE_CHECKING:  # so that a type checker rejects a mistyped field

        def __getattr__(self, name):
            if name.startswith("_"):
                raise AttributeError(name)
            for key in self._fields:
                if attribute_name(key) == name:
                    return self[key]
            if name in _declared(type(self)):
                return None
            known = [entry for entry in dir(self) if not entry.startswith("_")]
            raise AttributeError(
                f"{type(self).__name__} has no field {name!r}{suggestion(name, known)}"
            )

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *map(attribute_name, self._fields)})

    def _ipython_key_completions_(self) -> list[str]:
        return list(self)

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __contains__(self, key: object) -> bool:
        return key in self._fields

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Record):
            return NotImplemented
        return list(self) == list(other) and self._plain() == other._plain()

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __reduce__(self) -> tuple[Any, ...]:
        fields = {key: self._stored(key) for key in self}
        quirks = {key: self._quirk(key) for key in self._quirks}
        state = self.__dict__ | {"_fields": fields, "_quirks": quirks}
        if not type(self).__module__.startswith("rcompat."):  # a subclass of the user's own
            return _restore, (type(self), state)
        return reduced(type(self).__name__, state)

    def to_dict(self) -> dict[str, Any]:
        """The fields as strict JSON: None for nan, "Inf" and "-Inf" for infinities."""
        warn_of_quirks(*self._all_quirks())
        return self._plain()

    def _plain(self) -> dict[str, Any]:
        return {key: as_json(self._stored(key)) for key in self}

    def to_pandas(self) -> pd.DataFrame | pd.Series[Any]:
        """The entries as a Series under R's names."""
        with one_quirk_warning():
            values = list(self.values())
        series: pd.Series[Any] = pd.Series(values, index=list(self), dtype=object)
        return series

    def _lines(self, path: str = "") -> list[str]:
        """The printout, here that of a plain list. `path` leads from the outermost list."""
        lines = []
        for key in self:
            tag = f"{path}${key}"
            lines += [tag, *_entry_lines(self._stored(key), tag), ""]
        return lines

    def _printed_quirks(self) -> list[str]:
        return self._all_quirks()

    def _lines_to(self, digits: int) -> list[str]:
        """The printout when `digits` is an argument of print()."""
        with using(digits=digits):
            return self._lines()

    def format(self, digits: int | None = None) -> str:
        """The text of R's `print(x, digits = digits)`."""
        lines = self._lines() if digits is None else self._lines_to(_arguments.digits(digits))
        warn_of_quirks(*self._printed_quirks())
        return "\n".join(lines)

    def __repr__(self) -> str:
        return self.format()


stored(Record, partial(_restore, Record))


def _entry_lines(value: Any, path: str) -> list[str]:
    if isinstance(value, Record):
        return value._lines(path)
    if isinstance(value, Table):
        return repr(value).split("\n")
    if value is None:
        return ["NULL"]
    cells = np.atleast_1d(value).tolist()
    if isinstance(cells[0], bool):
        return layout.plain_vector(["TRUE" if cell else "FALSE" for cell in cells])
    if isinstance(cells[0], str):
        return layout.plain_vector([f'"{layout.escaped(cell)}"' for cell in cells])
    return layout.plain_vector(format_numbers(cells))


def as_json(value: Any) -> Any:
    if isinstance(value, Record):
        return value._plain()
    if isinstance(value, Table | np.ndarray | np.generic):
        return as_json(value.tolist())
    if isinstance(value, list | tuple):
        return [as_json(entry) for entry in value]
    if isinstance(value, float):
        if math.isinf(value):
            return "Inf" if value > 0 else "-Inf"
        return None if math.isnan(value) else float(value)
    return value
