"""A table of two or more dimensions, as the two-way tables that it holds."""

from itertools import product

from rcompat._input.checks import shape_text
from rcompat._input.shapes.strata import read_strata
from rcompat._tables import Table, kind_of, labels_of, new_table, titles_of, values_of


def read_layers(x: object, least: int) -> Table:
    """Counts with at least `least` rows and columns, and any number of further dimensions."""
    table = read_strata(x, "x", only_2x2=False)
    if table.ndim < 2 or min(table.shape[:2]) < least:
        size = f" of at least {least} rows and {least} columns" if least > 1 else ""
        raise ValueError(
            f"x must be a two-way table{size}, or such tables by stratum, not {shape_text(table)}. "
            "To count two vectors, pass table(a, b)"
        )
    return table


def _keys(table: Table) -> list[str]:
    """The names that vcd gives, such as "Age:Child|Sex:Male". Without labels, numbers from 1."""
    labels, count = labels_of(table)[2:], table.size // (table.shape[0] * table.shape[1])
    if None in labels:
        return [str(number + 1) for number in range(count)]
    titles = (titles_of(table) or ("",) * table.ndim)[2:]
    levels = [
        [f"{title}:{'NA' if label is None else label}" for label in axis or ()]
        for title, axis in zip(titles, labels, strict=True)
    ]
    return ["|".join(parts[::-1]) for parts in product(*levels[::-1])]


def layers_of(table: Table) -> dict[str, Table]:
    """The two-way table of each stratum, with the third dimension changing fastest."""
    keys = _keys(table)
    if len(set(keys)) < len(keys):
        raise ValueError("two strata of x have the same label: give each its own")
    values = values_of(table).reshape(*table.shape[:2], -1, order="F")
    labels, names = labels_of(table)[:2], titles_of(table)[:2]
    return {
        key: new_table(values[:, :, place], labels, names, kind_of(table))
        for place, key in enumerate(keys)
    }
