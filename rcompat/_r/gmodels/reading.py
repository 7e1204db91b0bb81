"""What `CrossTable` takes: a table, two vectors or one."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from rcompat._input.checks import shape_text
from rcompat._input.observations.crossing import counted, observe_vectors
from rcompat._input.observations.levels import Factor
from rcompat._input.pipeline import read_counts
from rcompat._input.shapes.two_way import is_vector
from rcompat._tables import Table, kind_of, labels_of, new_table, titles_of, values_of
from rcompat._warnings import InputWarning, warn

_NAMES = ("x", "y")


def _levels_used(factor: Factor, with_missing: bool) -> Factor:
    known = factor.without([None])
    return (known.with_missing_level() if with_missing else known).without_unused()


def _of_vectors(vectors: tuple[Any, ...], with_missing: bool) -> Table:
    names = _NAMES[: len(vectors)]
    observations = observe_vectors(names, vectors)
    factors = [_levels_used(factor, with_missing) for factor in observations.factors]
    return counted(observations._replace(factors=factors), names, names)


def _with_labels(table: Table) -> Table:
    """R labels the rows and columns of a bare matrix as it would print them."""
    patterns = zip(labels_of(table), ("[{},]", "[,{}]"), table.shape, strict=True)
    labels = tuple(
        given or tuple(map(pattern.format, range(1, size + 1))) for given, pattern, size in patterns
    )
    return new_table(values_of(table), labels, titles_of(table), kind_of(table))


def _of_one_way_counts(table: Table) -> Table:
    labels, values = labels_of(table)[0], values_of(table)
    if labels is None or len(set(labels)) < len(labels) or (values % 1).any():
        raise ValueError("a one-way table x needs whole counts, and a label of its own for each")
    return new_table(values.astype(np.int64), (labels,), None, "table")


def read_cross(x: Any, y: Any, missing_include: bool) -> Table:
    """A two-way table, or a one-way one, whose label None has the missing values of a vector."""
    if y is not None:
        if not is_vector(x):
            raise ValueError("y goes with a vector x, but x is a table; pass options by name")
        return _of_vectors((x, y), missing_include)
    is_counted = isinstance(x, Mapping) or (isinstance(x, Table) and kind_of(x) == "table")
    if is_vector(x) and not is_counted:
        if getattr(x, "name", None) == "count" or (isinstance(x, Table) and labels_of(x)[0]):
            warn(
                InputWarning,
                "x is read as one value for each subject, as in R, and its labels are ignored. "
                "If it holds counts, pass as_table(x)",
            )
        return _of_one_way_counts(_of_vectors((x,), with_missing=True))
    table = read_counts(x, "x")
    if table.ndim > 2:
        raise ValueError(f"x must be a vector or a two-way table, not {shape_text(table)}")
    if table.ndim == 1:
        return _of_one_way_counts(table)
    if (values_of(table) % 1).any():
        warn(InputWarning, "x has fractional counts, which are cut to whole ones in print, as in R")
    return _with_labels(table)


def as_one_row(table: Table, missing_include: bool) -> Table:
    """A one-way table as R holds it: the levels that occur, in the columns of a matrix."""
    labels = labels_of(table)[0] or ()
    kept = (values_of(table) > 0) & [missing_include or label is not None for label in labels]
    columns = tuple(label for label, keep in zip(labels, kept, strict=True) if keep)
    return new_table(values_of(table)[kept][None], (None, columns))
