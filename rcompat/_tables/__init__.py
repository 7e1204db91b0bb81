"""The class `Table`, and the functions through which the rest of the package looks inside one.

They are functions and not attributes, because users would come to rely on an attribute.
"""

from typing import Any

from numpy.typing import NDArray

from rcompat._adapters.labels import AxisLabels
from rcompat._tables.labelled_array import Kind, Table

# new_table(values, labels, titles, kind) takes ownership of the values, and checks nothing.
new_table = Table._of


def values_of(table: Table) -> NDArray[Any]:
    """The cells, as a read-only array that is not copied."""
    return table._values


def labels_of(table: Table) -> AxisLabels:
    """For each dimension, the labels of its levels, or None."""
    return table._labels


def titles_of(table: Table) -> tuple[str, ...]:
    """The names of the dimensions, or an empty tuple if they have none."""
    return table._names or ()


def kind_of(table: Table) -> Kind:
    """R's class, which is "table" or "array"."""
    return table._kind


def call_text_of(table: Table) -> str | None:
    """The text of the call of `xtabs` that made the table, if one did."""
    return table._note if isinstance(table._note, str) else None


def with_values(table: Table, values: NDArray[Any]) -> Table:
    """Other values of the same shape, under this table's labels."""
    return table._like(values)


def margin_of(table: Table, axes: list[int], values: NDArray[Any], plain: bool = False) -> Table:
    """Values for some dimensions of a table, under their labels.

    The result keeps the table's class, unless it is to be R's `plain` array or named vector.
    """
    labels = tuple(table._labels[axis] for axis in axes)
    if not plain:
        return table._take_axes(values, axes, labels)
    if len(axes) == 1:
        return new_table(values, labels, note=table._origin_of(axes, recycles=True))
    return new_table(values, labels, table._names and tuple(table._names[axis] for axis in axes))


__all__ = [
    "Table",
    "call_text_of",
    "kind_of",
    "labels_of",
    "margin_of",
    "new_table",
    "titles_of",
    "values_of",
    "with_values",
]
