"""The counts and probabilities of a test of independence or of goodness of fit."""

import math

import numpy as np

from rcompat import _arguments
from rcompat._adapters.kinds import read_array
from rcompat._input.checks import shape_text
from rcompat._numerics.sums import array_sum
from rcompat._tables import Table, labels_of, new_table, values_of


def read_probabilities(p: object, cells: int, rescale: bool) -> Table:
    if p is None:
        return new_table(np.full(cells, 1 / cells))
    values, labels, _ = read_array(p, "p")
    if values.shape != (cells,):
        raise ValueError(f"x has {cells} counts, so p must be a vector of the same length")
    if not (values.min() >= 0 and values.max() < 1e300):
        raise ValueError(f"p must be finite and not negative, not {_arguments.shown(p)}")
    total = array_sum(values)
    if abs(total - 1) > math.sqrt(2.0**-52):
        if total == 0:
            raise ValueError("p must have a positive entry, but all are 0")
        if not rescale:
            raise ValueError(f"p must sum to 1, not {total:.10g}; rescale_p=True rescales it")
        values = values / total
    return new_table(values, labels)


def observed_counts(table: Table, texts: tuple[str, ...] | None) -> Table:
    """The table as R reports it. `texts` are those of two vectors, which name the dimensions."""
    if texts is not None:
        names = tuple(text if len(text) <= 30 else "" for text in texts)
        return new_table(values_of(table), labels_of(table), names, "table")
    values = values_of(table)
    if values.ndim > 2:
        raise ValueError(f"x must be a vector or a two-way table, not {shape_text(table)}")
    if values.size < 2:
        raise ValueError("x must have at least 2 counts, not 1")
    if not (values.item(0) or values.any()):
        raise ValueError("x must have at least one positive count, but all are 0")
    return new_table(values.flatten()) if 1 in values.shape else table
