"""The labelled array that stands for R's vectors, matrices, arrays and tables."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from functools import partial
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import NDArray

from rcompat import _arguments
from rcompat._adapters.kinds import read_array, warn_of_stacking
from rcompat._adapters.labels import AxisLabels, AxisNames, read_dimnames, read_labels
from rcompat._arguments import whole_number
from rcompat._lazy import mpl, pd
from rcompat._settings import current, using
from rcompat._storage import reduced, stored
from rcompat._tables import alignment, indexing
from rcompat._tables.alignment import Origin
from rcompat._tables.notebook import table_html
from rcompat._tables.printing import cell_texts, table_lines
from rcompat._tables.renaming import LabelDict, LabelList, is_assigned_into
from rcompat._text.numbers import round_as_r
from rcompat._types import Dimnames, TableLike
from rcompat._warnings import InputWarning, warn

# R's class, which decides the printout. An "array" of one dimension is a vector.
Kind: TypeAlias = Literal["array", "table"]
AxisChoice: TypeAlias = int | tuple[int, ...] | None

_ARITHMETIC = (np.add, np.subtract, np.multiply, np.power)


class Table(NDArrayOperatorsMixin):
    """Numbers with labelled dimensions, printed as R prints them.

    Make one with `matrix` or `as_table`, or from rows with `Table(rows, dimnames)`. Index it by
    position (from 0) or by label. NumPy's arithmetic works on it and keeps the labels.

    >>> x = Table([[5, 2], [30, 23]], {"Drug": ["yes", "no"], "Cured": ["yes", "no"]})
    >>> x["yes", "no"], x[1, 0], x.sum()
    (2.0, 30.0, 60.0)
    """

    __slots__ = ("_kind", "_labels", "_names", "_note", "_values")

    # Replaced but never written to, so that copies can share it. int64 is R's integer.
    _values: NDArray[Any]
    _labels: AxisLabels
    _names: AxisNames
    _kind: Kind
    # Of a vector, where it was taken from. Of a table that xtabs made, the text of that call.
    _note: Origin | str | None

    def __init__(self, data: float | TableLike, dimnames: Dimnames | None = None) -> None:
        values, labels, names = read_array(data, "data")
        if dimnames is not None:
            labels, names = read_dimnames(dimnames, values.shape)
        else:
            warn_of_stacking(data, values.shape, "data")
        values.setflags(write=False)
        self._values, self._labels, self._names, self._kind = values, labels, names, "array"
        self._note = None

    @staticmethod
    def _of(
        values: NDArray[Any],
        labels: AxisLabels | None = None,
        names: AxisNames = None,
        kind: Kind = "array",
        note: Origin | str | None = None,
    ) -> Table:
        """A table that takes ownership of `values`, with no checks."""
        table = object.__new__(Table)
        values.setflags(write=False)
        table._values, table._kind, table._note = values, kind, note
        table._names = names or None
        table._labels = (None,) * values.ndim if labels is None else labels
        return table

    def _like(self, values: NDArray[Any]) -> Table:
        """Other values of the same shape under this table's labels."""
        return Table._of(values, self._labels, self._names, self._kind, self._note)

    def _taken_apart(self) -> tuple[NDArray[Any], AxisLabels, AxisNames]:
        return self._values, self._labels, self._names

    def _take_axes(self, values: NDArray[Any], axes: list[int], labels: AxisLabels) -> Table:
        names = self._names and tuple(self._names[axis] for axis in axes)
        return Table._of(values, labels, names, self._kind, self._origin_of(axes))

    @property
    def _origin(self) -> Origin | None:
        return self._note if isinstance(self._note, Origin) else None

    def _origin_of(self, axes: list[int], recycles: bool = False) -> Origin | None:
        """The origin of a table that keeps these dimensions of this one, if it is a vector."""
        if len(axes) != 1 or self.ndim == 1:
            return self._origin
        return Origin(axes[0], alignment.is_turned(self._values), recycles)

    def copy(self) -> Table:
        """An independent table with the same values and labels."""
        return self._like(self._values)

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced("Table", self._values, self._labels, self._names, self._kind, self._note)

    @property
    def shape(self) -> tuple[int, ...]:
        return self._values.shape

    @property
    def ndim(self) -> int:
        return self._values.ndim

    @property
    def size(self) -> int:
        return self._values.size

    @property
    def dtype(self) -> np.dtype[Any]:
        return self._values.dtype

    @property
    def T(self) -> Table:
        """The table with its dimensions reversed."""
        return self.transpose()

    def transpose(self, *axes: Any) -> Table:
        """NumPy's transpose, which is R's aperm() with the dimensions numbered from 0."""
        order = axes[0] if len(axes) == 1 else axes or None
        values = self._values.transpose(order)
        moved = list(range(self.ndim))[::-1] if order is None else np.atleast_1d(order).tolist()
        return self._take_axes(values, moved, tuple(self._labels[axis] for axis in moved))

    @property
    def dimnames(self) -> Any:
        """A dict if each dimension has a name of its own, else a list; None without labels."""
        labels = [self._axis_labels(axis) for axis in range(self.ndim)]
        store = partial(setattr, self, "dimnames")
        whole: LabelDict | LabelList
        if self._names and len(set(self._names) - {""}) == self.ndim:
            whole = LabelDict(dict(zip(self._names, labels, strict=True)), store)
        elif any(entry is not None for entry in labels) or is_assigned_into(sys._getframe(1)):
            whole = LabelList(labels, self._set_labels)
        else:
            return None
        for entry in filter(None, labels):
            entry.holder = whole
        return whole

    @dimnames.setter
    def dimnames(self, dimnames: object) -> None:
        self._labels, self._names = read_dimnames(dimnames, self.shape)

    def _set_labels(self, labels: object) -> None:
        self._labels = read_dimnames(labels, self.shape)[0]

    @property
    def rownames(self) -> Any:
        """The labels of the first dimension, as a list, or None."""
        return self._axis_labels(0)

    @rownames.setter
    def rownames(self, labels: object) -> None:
        self._relabel(0, labels, "rownames")

    @property
    def colnames(self) -> Any:
        """The labels of the second dimension, as a list, or None."""
        return self._axis_labels(1)

    @colnames.setter
    def colnames(self, labels: object) -> None:
        self._relabel(1, labels, "colnames")

    def _axis_labels(self, axis: int) -> LabelList | None:
        labels = self._labels[axis] if axis < self.ndim else None
        name = ("rownames", "colnames")[axis] if axis < 2 else f"dimnames[{axis}]"
        store = partial(self._relabel, axis, name=name)
        return None if labels is None else LabelList(labels, store)

    def _relabel(self, axis: int, labels: object, name: str) -> None:
        if axis >= self.ndim:
            raise ValueError(f"{name} cannot be set on a table of one dimension; set rownames")
        new = read_labels(labels, self.shape[axis], name)
        self._labels = (*self._labels[:axis], new, *self._labels[axis + 1 :])

    def __len__(self) -> int:
        return len(self._values)

    def __iter__(self) -> Iterator[Any]:
        for position in range(len(self)):
            row = self[position]
            yield _FirstRow.of(row) if position == 0 and self.ndim > 1 else row

    def __bool__(self) -> bool:
        if self.size > 1:
            raise ValueError(
                "a table of several cells is neither true nor false: write x.any() or x.all(). "
                "Python's max(x) and min(x) compare whole rows; for R's, write x.max() and x.min()"
            )
        return bool(self._values)

    def __contains__(self, item: object) -> bool:
        """Whether text is a label of the first dimension, or a number is in some cell."""
        return item in (self._labels[0] or ()) if isinstance(item, str) else item in self._values

    def __getitem__(self, key: Any) -> Any:
        if indexing.is_for_numpy(key, self.shape):
            return self._values[np.asarray(key) if hasattr(key, "shape") else key]
        values, axes, labels = indexing.select(self._values, self._labels, key)
        if not axes:
            return values.item()
        # One dimension of a larger table is a plain named vector in R.
        if len(axes) == 1 < self.ndim:
            return Table._of(values, labels, note=self._origin_of(axes))
        return self._take_axes(values, axes, labels)

    def __setitem__(self, key: Any, value: object) -> None:
        keeps_type = isinstance(value, Table) and value.dtype == self.dtype
        values = self._values.astype(self.dtype if keeps_type else np.float64, order="C")
        cells = Table._of(np.arange(self.size).reshape(self.shape), self._labels)[key]
        new = read_array(value, "the value")[0]
        if new.size != 1 and new.shape != np.shape(cells)[-new.ndim :]:
            raise ValueError(f"values of shape {new.shape} cannot fill {np.shape(cells)} cells")
        values.reshape(-1)[np.asarray(cells)] = new.item() if new.size == 1 else new
        values.setflags(write=False)
        self._values = values

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self._values, dtype=dtype) if copy else np.asarray(self._values, dtype)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        # Only `x += 1` and its kin write to a table; they get a new one, as a tuple would.
        if any(isinstance(target, Table) for target in options.get("out", ())):
            del options["out"]
        tables = [value for value in inputs if isinstance(value, Table)]
        plain = [value._values if isinstance(value, Table) else value for value in inputs]
        if method == "__call__" and ufunc in _ARITHMETIC and len(tables) < len(inputs):
            # A number that the user types is R's double, and makes the result one.
            plain = [np.asarray(value, dtype=np.float64) for value in plain]
        elementwise = method == "__call__" and ufunc.signature is None and "out" not in options
        if elementwise and len(tables) == len(inputs) == 2:
            plain = [_paired(*tables), _paired(*tables[::-1])]
        with np.errstate(all="ignore"):
            result = getattr(ufunc, method)(*plain, **options)
        if not (elementwise and isinstance(result, np.ndarray)):
            return result
        if len(tables) == 2:
            _check_pairing(*sorted(tables, key=lambda table: table.ndim))
        alike = [table for table in tables if table.shape == result.shape]
        labelled = [table for table in alike if any(table._labels)]
        return (labelled or alike)[0]._like(result) if alike else result

    def _reduced(self, method: str, axis: Any, options: dict[str, Any]) -> Any:
        with np.errstate(all="ignore"):
            result = getattr(self._values, method)(axis=axis, **options)
        if result.ndim in (0, self.ndim):
            return result.item() if result.ndim == 0 else result
        gone = np.atleast_1d(axis) % self.ndim
        kept = [index for index in range(self.ndim) if index not in gone]
        return self._take_axes(result, kept, tuple(self._labels[index] for index in kept))

    def sum(self, axis: AxisChoice = None, **options: Any) -> Any:
        """NumPy's sum: a number, or a table with the labels of the dimensions that remain."""
        return self._reduced("sum", axis, options)

    def mean(self, axis: AxisChoice = None, **options: Any) -> Any:
        """NumPy's mean, labelled as `sum` is."""
        return self._reduced("mean", axis, options)

    def min(self, axis: AxisChoice = None, **options: Any) -> Any:
        """NumPy's min, labelled as `sum` is."""
        return self._reduced("min", axis, options)

    def max(self, axis: AxisChoice = None, **options: Any) -> Any:
        """NumPy's max, labelled as `sum` is."""
        return self._reduced("max", axis, options)

    def all(self, axis: AxisChoice = None, **options: Any) -> Any:
        """NumPy's all, labelled as `sum` is."""
        return self._reduced("all", axis, options)

    def any(self, axis: AxisChoice = None, **options: Any) -> Any:
        """NumPy's any, labelled as `sum` is."""
        return self._reduced("any", axis, options)

    def round(self, decimals: int = 0, out: None = None) -> Table:
        """R's round(), with the labels kept; also `round(x, 2)` and `np.round(x, 2)`."""
        digits = whole_number(decimals, "decimals", -300, 300)
        if self.dtype.kind != "f" and digits >= 0:
            return self.copy()
        rounded = [round_as_r(float(value), digits) for value in self._values.flat]
        return self._like(np.array(rounded).reshape(self.shape))

    def __round__(self, ndigits: int = 0) -> Table:
        return self.round(ndigits)

    def astype(self, dtype: Any) -> NDArray[Any]:
        """The values as a NumPy array of that type."""
        return self._values.astype(dtype)

    def reshape(self, *shape: Any, **options: Any) -> NDArray[Any]:
        """NumPy's reshape, as a NumPy array: labels cannot follow."""
        return np.array(self._values.reshape(*shape, **options))

    def flatten(self, order: Literal["C", "F"] = "C") -> NDArray[Any]:
        """The values as a flat NumPy array, row by row; `order="F"` gives R's order."""
        return self._values.flatten(order)

    ravel = flatten

    def tolist(self) -> Any:
        """The values as nested lists, rows first."""
        return self._values.tolist()

    def to_pandas(self) -> pd.DataFrame | pd.Series[Any]:
        """A DataFrame for two dimensions; otherwise a Series with one index level for each."""
        indexes = [
            pd.Index(range(extent) if labels is None else labels, name=name or None)
            for extent, labels, name in zip(
                self.shape, self._labels, self._names or ("",) * self.ndim, strict=True
            )
        ]
        if self.ndim == 2:
            return pd.DataFrame(self._values.copy(), index=indexes[0], columns=indexes[1])
        index = indexes[0] if self.ndim == 1 else pd.MultiIndex.from_product(indexes)
        series: pd.Series[Any] = pd.Series(self._values.flatten(), index=index)
        return series

    def plot(self, ax: mpl.Axes | None = None) -> mpl.Axes:
        """A mosaic, shaded by the Pearson residuals under independence."""
        from rcompat._plots.mosaic import mosaic

        return mosaic(self._values.astype(np.float64), self._labels, self._names, ax)

    def format(
        self, digits: int | None = None, zero_print: str | None = None, na_print: str | None = None
    ) -> str:
        """The text of R's `print(x, digits = digits)`.

        For a table of counts, `zero_print` and `na_print` are what to show for those cells.
        """
        with using(digits=current().digits if digits is None else _arguments.digits(digits)):
            if zero_print is None and na_print is None:
                return repr(self)
            if self._kind != "table":
                raise TypeError("zero_print and na_print are for tables: write as_table(x) first")
            cells = np.array(cell_texts(self._values), dtype=object).reshape(self.shape)
            cells[self._values != self._values] = (
                _arguments.text_or_none(na_print, "na_print") or ""
            )
            if _arguments.text_or_none(zero_print, "zero_print") is not None:
                cells[self._values == 0] = zero_print
            return "\n".join(table_lines(cells, self._labels, self._names, is_table=True))

    def _repr_html_(self) -> str | None:
        return table_html(self._values, self._labels, self._names)

    def __repr__(self) -> str:
        values = self._values
        if values.dtype == bool and self._labels == (None,) and not values.all():
            values = np.where(values, " TRUE", "FALSE").astype(object)
        lines = table_lines(values, self._labels, self._names, self._kind == "table")
        return "\n".join(lines)


class _FirstRow(Table):
    """The row that iteration gives first. Python's sum(x) begins by adding it to 0."""

    __slots__ = ()

    @staticmethod
    def of(row: Table) -> Table:
        row.__class__ = _FirstRow
        return row

    def __radd__(self, other: Any) -> Any:
        if type(other) is int and other == 0:
            warn(
                InputWarning,
                "Python's sum(x) adds up the rows of a table, and so gives the column totals. For "
                "R's sum(x), the grand total, write x.sum(); for the column totals, colSums(x)",
            )
        return super().__radd__(other)


def _axis_meant(vector: Table, table: Table) -> int | None:
    return alignment.axis_meant(vector._labels[0], vector._origin, table._values, table._labels)


def _recycles(vector: Table, table: Table) -> bool:
    return table.ndim > 1 and vector._origin is not None and vector._origin.recycles


def _paired(table: Table, other: Table) -> NDArray[Any]:
    """A table's values, ready to meet those of another in arithmetic."""
    if _recycles(table, other):
        return alignment.recycled(table._values, other.shape, _axis_meant(table, other))
    return table._values


def _check_pairing(smaller: Table, larger: Table) -> None:
    if _recycles(smaller, larger):
        alignment.warn_of_misalignment(smaller._labels, larger._labels[:1])
    elif smaller.ndim == 1 < larger.ndim and smaller.size > 1 and _axis_meant(smaller, larger) == 0:
        alignment.warn_of_row_values()
    else:
        alignment.warn_of_misalignment(smaller._labels, larger._labels)


stored(Table, Table._of)
