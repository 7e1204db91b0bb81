"""R's values, read from the bytes that its serialize() writes.

The format is version 2 in the machine's byte order, as the manual R Internals describes it in
section 1.8. Only data are read: a function or compiled code in a value is an error.
"""

import struct
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from rcompat._text.numbers import NA
from rcompat._validation.answers.answer import Answer, Values

_KINDS = {10: "logical", 13: "integer", 14: "double", 16: "character", 19: "list", 20: "list"}
_SYMBOL, _PAIRS, _LANGUAGE, _NULL, _REFERENCE = 1, 2, 6, 254, 255
# The environments and markers that have a code and nothing more, and those that have a name.
_BARE, _NAMED = (241, 242, 250, 251, 252, 253, _NULL), (247, 248, 249)
_HAS_ATTRIBUTES, _HAS_TAG, _IS_LATIN_1 = 1 << 9, 1 << 10, 1 << 14
_HEADER_BYTES = 14
_DOUBLE, _INT = np.dtype(np.float64), np.dtype(np.int32)
NA_INTEGER = -(2**31)
_integer, _two_integers = (struct.Struct(layout).unpack_from for layout in ("=i", "=ii"))


class RValue(NamedTuple):
    """`cells` is an array for numbers and flags, and otherwise a list. None is text that is NA."""

    kind: str
    cells: Any
    attributes: dict[str, "RValue"]

    def attribute(self, name: str) -> Any:
        """The cells of an attribute, or an empty list if there is no such attribute."""
        return self.attributes[name].cells if name in self.attributes else []

    def inherits(self, name: str) -> bool:
        return name in self.attribute("class")

    def doubles(self) -> Any:
        return (
            self.cells
            if self.kind == "double"
            else np.where(self.cells == NA_INTEGER, NA, self.cells)
        )

    def values(self) -> Values:
        """The cells as floats or text, with a factor's labels in place of its codes."""
        if isinstance(self.cells, list):
            return self.cells
        cells: Values = self.cells.tolist()
        if self.kind == "double":
            return cells
        if self.inherits("factor"):
            levels = self.attribute("levels")
            return [None if code < 0 else levels[code - 1] for code in cells]
        return [NA if cell == NA_INTEGER else float(cell) for cell in cells]


NULL = RValue("NULL", [], {})


class _Known(NamedTuple):
    """Some bytes and their value, with the names that R had numbered before and after them."""

    raw: bytes
    value: Any
    before: tuple[RValue, ...]
    after: tuple[RValue, ...]


# The records of a loop differ in a few numbers only. So what was last read at each place is kept,
# and most of the next record is recognised and not read.
_recent: dict[tuple[int, int], _Known] = {}
_LONGEST_KEPT = 4096


class _Reader:
    def __init__(self, data: bytes) -> None:
        self.data, self.place = data, _HEADER_BYTES
        self.references: tuple[RValue, ...] = ()

    def recalled(self, read: Callable[[], Any]) -> Any:
        start, before = self.place, self.references
        if len(self.data) > _LONGEST_KEPT:
            return read()
        known = _recent.get(key := (len(self.data), start))
        if known and known.before == before and self.data.startswith(known.raw, start):
            self.place, self.references = start + len(known.raw), known.after
            return known.value
        value = read()
        if len(_recent) > _LONGEST_KEPT:
            _recent.clear()
        _recent[key] = _Known(self.data[start : self.place], value, before, self.references)
        return value

    def attributes(self) -> dict[str, RValue]:
        return self.pairs(self.integer())

    def integer(self) -> int:
        self.place += 4
        value: int = _integer(self.data, self.place - 4)[0]
        return value

    def text(self) -> str | None:
        flags, length = _two_integers(self.data, self.place)
        start = self.place = self.place + 8
        if length < 0:
            return None
        self.place += length
        raw = self.data[start : self.place]
        return raw.decode("latin-1" if flags & _IS_LATIN_1 else "utf-8", "backslashreplace")

    def pairs(self, flags: int) -> dict[str, RValue]:
        """A linked list, in which R keeps attributes and the parts of a call."""
        entries = {}
        while flags & 255 in (_PAIRS, _LANGUAGE):
            if flags & _HAS_ATTRIBUTES:
                self.pairs(self.integer())
            tag = self.value().cells[0] if flags & _HAS_TAG else ""
            entries[tag] = self.value()
            flags = self.integer()
        return entries

    def cells(self, kind: str) -> Any:
        length = self.integer()
        if kind == "character":
            return [self.text() for _ in range(length)]
        if kind == "list":
            return [self.recalled(self.value) for _ in range(length)]
        cells = np.frombuffer(self.data, _DOUBLE if kind == "double" else _INT, length, self.place)
        self.place += cells.nbytes
        return cells

    def value(self) -> RValue:
        flags = self.integer()
        code = flags & 255
        if kind := _KINDS.get(code):
            cells = self.cells(kind)
            return RValue(
                kind, cells, self.recalled(self.attributes) if flags & _HAS_ATTRIBUTES else {}
            )
        if code == _REFERENCE:
            return self.references[(flags >> 8 or self.integer()) - 1]
        if code in _BARE:
            return NULL
        if code in (_PAIRS, _LANGUAGE):
            self.pairs(flags)
            return NULL
        if code == _SYMBOL:
            self.references += (RValue("symbol", [self.text()], {}),)
        elif code in _NAMED:
            self.integer()
            self.references += (RValue("environment", self.cells("character")[:0], {}),)
        else:
            raise ValueError(f"R's value holds an object of type {code}, which is not data")
        return self.references[-1]


def unserialise(data: bytes) -> RValue:
    return _Reader(data).value()


def describe_r(
    value: RValue, path: str = "res", named: bool = True
) -> Iterator[tuple[str, Values]]:
    """Every vector within a value, under the paths that `describe` gives those of rcompat."""
    names, labels = value.attribute("names"), value.attribute("dimnames")
    if value.kind == "list" and "dim" in value.attributes:
        # A matrix that R happens to hold as a list of single numbers.
        cells = [cell.doubles()[0] if len(cell.cells) else NA for cell in value.cells]
        value = RValue("double", np.array(cells), value.attributes)
    if value.kind == "list":
        is_frame, rows = value.inherits("data.frame"), value.attribute("row.names")
        # An entry of a list goes by its number if it has no name, or if that name is NA.
        names = enumerate(names or [None] * len(value.cells), 1)
        keys = [str(number) if key is None and not is_frame else key for number, key in names]
        yield f"{path}@names", keys
        if is_frame and isinstance(rows, list) and rows:
            yield f"{path}@row.names", rows
        for key, entry in zip(keys, value.cells, strict=True):
            yield from describe_r(entry, f"{path}${'NA' if key is None else key}", not is_frame)
        return
    yield path, value.values()
    for name in ("levels", "conf.level"):
        if name in value.attributes:
            yield f"{path}@{name}", value.attributes[name].values()
    if len(value.attribute("dim")) > 1:
        yield f"{path}@dim", value.attributes["dim"].values()
        yield from ((f"{path}@dimnames{i}", x.cells) for i, x in enumerate(labels, 1) if x.cells)
    elif named and (names := labels[0].cells if labels else names):
        yield f"{path}@names", names
    if labels and (titles := value.attributes["dimnames"].attribute("names")):
        # A missing title prints as "NA", and a Table holds it as that text.
        yield f"{path}@dimtitles", ["NA" if title is None else title for title in titles]


def as_answer(res: RValue, printed: RValue, warned: RValue, error: RValue) -> Answer:
    """From the four parts of a reply of answer.R."""
    if error.cells:
        return Answer(error=error.cells[0])
    return Answer(dict(describe_r(res)), "\n".join(printed.cells), tuple(warned.cells))
