"""The stratified tables that these tests take, and the names of their parts for messages."""

from collections.abc import Mapping

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._tables.counts import shape_text
from rcompat._tables.crossing import counted, observe_vectors
from rcompat._tables.pairs import is_vector
from rcompat._tables.strata import read_strata
from rcompat._tables.table import Table
from rcompat._warnings import InputWarning, warn

_PARTS = ("row", "column", "stratum")
_VECTORS = ("x", "y", "z")


def part_name(table: Table, axis: int, place: int) -> str:
    """A row, column or stratum, by its label if it has one and by its index."""
    index = ", ".join(str(place) if other == axis else ":" for other in range(3))
    labels = table._labels[axis]
    return f"{_PARTS[axis]} {place if labels is None else repr(labels[place])} (x[{index}])"


def read_three_way(x: object, *, only_2x2: bool) -> Table:
    table = read_strata(x, "x", only_2x2=only_2x2)
    if table.ndim != 3 or min(table.shape) < 2 or (only_2x2 and table.shape[:2] != (2, 2)):
        kind = "2x2 tables" if only_2x2 else "tables of at least 2 rows and 2 columns"
        raise ValueError(
            f"x must hold 2 or more strata that are {kind}, as a list of them or on the axes "
            f"(row, column, stratum), not {shape_text(table)}"
        )
    return table


def _cross_tabulate(x: object, y: object, z: object) -> Table:
    """R drops the unused levels of x and y, but keeps those that z declares."""
    observations = observe_vectors(_VECTORS, (x, y, z))
    table = counted(observations, _VECTORS, _VECTORS)
    rows, columns, strata = (table._values.any(axis=axes) for axes in ((1, 2), (0, 2), (0, 1)))
    for name, used in (("x", rows), ("y", columns)):
        if used.sum() < 2:
            raise ValueError(
                f"{name} must have at least 2 levels among the complete cases, not {used.sum()}"
            )
    kept: Table = table[rows, columns, strata | observations.factors[2].declared]
    return kept


def read_table_or_triple(x: object, y: object, z: object) -> tuple[Table, bool]:
    """The table, and whether it was counted from three vectors."""
    if y is not None or z is not None:
        if isinstance(x, Mapping) or not is_vector(x):
            warn(
                InputWarning,
                "y and z are ignored, as in R, because x is a table; pass options by name",
            )
        elif y is None or z is None:
            raise ValueError(f"{'y' if y is None else 'z'} must be given too, when x is a vector")
        else:
            return _cross_tabulate(x, y, z), True
    return read_three_way(x, only_2x2=False), False


def check_stratum_sizes(table: Table) -> None:
    """A stratum needs two subjects to have a variance."""
    sizes = table._values.sum(axis=(0, 1), dtype=np.float64)
    if len(small := np.flatnonzero(sizes < 2)):
        others = f", and so have {len(small) - 1} more" if len(small) > 1 else ""
        raise ValueError(
            f"{part_name(table, 2, small[0])} has fewer than 2 subjects{others}. The sample size "
            "in each stratum must be > 1: drop such strata, or merge them with others"
        )


def cell_columns(table: Table) -> Floats:
    """The cells a, b, c and d of 2×2 strata, each as one row."""
    return table._values.astype(np.float64).reshape(4, -1)
