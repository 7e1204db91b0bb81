"""The fields that `CMHtest` adds with `details`: the parts of its quadratic forms."""

from itertools import product
from typing import Any

import numpy as np

from rcompat._adapters.labels import AxisLabels, Labels
from rcompat._numerics.large_sample import chi_squared, general_association
from rcompat._results import Deferred, Record
from rcompat._tables import Table, labels_of, new_table, values_of


def _cell_labels(
    rows: Labels | None, columns: Labels | None, shape: Any, height: int
) -> AxisLabels:
    """The labels that R's kronecker() makes for a matrix with a column for each cell."""
    if rows is None and columns is None:
        return None, None
    pairs = product(columns or ("",) * shape[1], rows or ("",) * shape[0])
    return (":",) * height, tuple(f"{column}:{row}" for column, row in pairs)


def _contrasts(shape: tuple[int, ...], rows: Table | None, columns: Table | None) -> Table:
    """An axis without scores has an indicator for each of its levels but the last."""
    first, second = (
        np.eye(levels - 1, levels) if scores is None else values_of(scores)[None]
        for scores, levels in zip((rows, columns), shape, strict=True)
    )
    values = np.kron(second, first).astype(np.float64)
    labels = (None if scores is None else labels_of(scores)[0] for scores in (rows, columns))
    return new_table(values, _cell_labels(next(labels), next(labels), shape, len(values)))


def details_of(
    table: Table, scores: dict[str, tuple[Table | None, Table | None]]
) -> dict[str, Any]:
    """`scores` has those of the rows and of the columns that each type of test uses."""
    counts = values_of(table).astype(np.float64)

    def covariance() -> Table:
        labels = _cell_labels(labels_of(table)[0], labels_of(table)[1], table.shape, table.size)
        return new_table(general_association.cell_covariance(counts), labels)

    return {
        "A": Deferred(
            lambda: Record({kind: _contrasts(table.shape, *pair) for kind, pair in scores.items()})
        ),
        "V": Deferred(covariance),
        "n": new_table(values_of(table).flatten(order="F")),
        "m": Deferred(lambda: new_table(chi_squared.expected_counts(counts).flatten(order="F"))),
    }
