"""The labels of a table's dimensions. As in R they are text, whatever they were made from."""

import datetime
import enum
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import islice
from typing import Any, TypeAlias

import numpy as np

from rcompat._arguments import shown
from rcompat._text.numbers import as_character

# None within Labels is R's missing label, <NA>; None in their place is an unlabelled dimension.
Labels: TypeAlias = tuple[str | None, ...]
AxisLabels: TypeAlias = tuple[Labels | None, ...]
AxisNames: TypeAlias = tuple[str, ...] | None

_NA_TYPES = frozenset(f"NA{kind}Type" for kind in ("", "Logical", "Integer", "Real", "Character"))


def is_missing(value: object) -> bool:
    """None, NaN, NaT, pandas' NA or one of rpy2's, told without importing either."""
    if value is None or type(value).__name__ in _NA_TYPES:
        return True
    if isinstance(value, str | int):
        return False
    if isinstance(value, Decimal):
        return value.is_nan()
    can_be = isinstance(value, float | complex | np.generic | datetime.datetime)
    return can_be and bool(value != value)


def _moment(value: np.datetime64 | datetime.datetime) -> str:
    """A date and time; the date alone at midnight, since pandas holds dates in that way."""
    moment = value.astype("datetime64[us]").item() if isinstance(value, np.datetime64) else value
    if isinstance(moment, datetime.datetime):
        moment = moment.replace(tzinfo=None)
    return str(moment).removesuffix(" 00:00:00")


def as_label(value: object) -> str | None:
    """R's as.character() of one value."""
    if type(value) is str:
        return value
    if isinstance(value, enum.Enum) and not is_missing(value):
        return as_label(value.value) if isinstance(value.value, str) else value.name
    if isinstance(value, str):
        return str(value)
    if is_missing(value):
        return None
    if isinstance(value, bool | np.bool_):
        return "TRUE" if value else "FALSE"
    if isinstance(value, np.datetime64 | datetime.datetime):
        return _moment(value)
    if isinstance(value, np.timedelta64):
        return str(value)
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        # By way of its shortest text, so that a float32's 0.1 is not 0.100000001490116.
        return as_character(float(str(value) if isinstance(value, np.floating) else value))
    return value.decode(errors="backslashreplace") if isinstance(value, bytes) else str(value)


def index_labels(index: Any) -> Labels | None:
    """The labels of a pandas index; its default numbering is not a label."""
    if type(index).__name__ == "RangeIndex" and index.name is None:
        return None
    if index.nlevels > 1:
        return tuple(" ".join(filter(None, map(as_label, entry))) for entry in index)
    return tuple(map(as_label, index.tolist()))


def read_labels(labels: object, extent: int, name: str) -> Labels | None:
    """The labels of one dimension, checked against its extent."""
    if labels is None:
        return None
    if isinstance(labels, str):
        labels = [labels]
    if not isinstance(labels, Iterable) or isinstance(labels, set | frozenset):
        raise TypeError(f"{name} must be a list of labels, not {shown(labels)}")
    given = list(islice(labels, extent + 100))
    if len(given) != extent:
        count = len(given) if len(given) < extent + 100 else "many more"
        raise ValueError(f"{name} has {count} labels, but that dimension has {extent} levels")
    if any(isinstance(label, list | dict) for label in given):
        raise TypeError(f"{name} must be a flat list of labels, not {shown(given)}")
    return tuple(map(as_label, given))


def read_dimnames(dimnames: object, shape: tuple[int, ...]) -> tuple[AxisLabels, AxisNames]:
    """R's dimnames, given as a dict or as a list of label lists."""
    if dimnames is None:
        return (None,) * len(shape), None
    names: AxisNames = None
    if isinstance(dimnames, Mapping):
        names = tuple("" if name is None else str(name) for name in dimnames)
        dimnames = list(dimnames.values())
    if not isinstance(dimnames, list | tuple):
        raise TypeError(f"dimnames must be a dict or a list of label lists, not {shown(dimnames)}")
    if len(dimnames) != len(shape):
        raise ValueError(
            f"dimnames has {len(dimnames)} entries, but the table has {len(shape)} dimensions"
        )
    labels = tuple(
        read_labels(entry, shape[axis], f"dimnames[{names[axis] if names else axis!r}]")
        for axis, entry in enumerate(dimnames)
    )
    return labels, names


def lettered(extent: int) -> Labels:
    """The labels that as.table() makes up: A to Z, then A1 to Z1, and so on."""
    return tuple(chr(65 + i % 26) + (str(i // 26) if i >= 26 else "") for i in range(extent))
