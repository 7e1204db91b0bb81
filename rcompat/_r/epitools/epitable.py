"""epitools' epitable."""

from typing import Any, get_args

import numpy as np

from rcompat import _arguments
from rcompat._adapters.labels import Labels
from rcompat._calls import r_function
from rcompat._input.checks import shape_text
from rcompat._input.observations.crossing import counted, observe_vectors
from rcompat._input.pipeline import read_counts
from rcompat._tables import Table, labels_of, new_table, titles_of, values_of
from rcompat._types import Reversal, TableLike

REVERSALS: tuple[str, ...] = get_args(Reversal)
_TITLES = ("Predictor", "Outcome")


def labelled(table: Table, columns: Labels | None = None) -> Table:
    """The table with the labels that epitools makes up, if it has none of its own."""
    if any(labels_of(table)) or titles_of(table):
        return table
    rows = tuple(f"Exposed{place + 1}" for place in range(len(table)))
    columns = columns or tuple(f"Disease{place + 1}" for place in range(table.shape[1]))
    return new_table(values_of(table), (rows, columns), _TITLES)


def reversed_as(table: Table, rev: str) -> Table:
    steps = (-1 if rev in (axis, "both") else 1 for axis in ("rows", "columns"))
    turned: Table = table[tuple(slice(None, None, step) for step in steps)]
    return turned


def _typed(data: Any, ncol: int, byrow: bool) -> Table:
    table = read_counts(data, "the counts")
    if table.ndim == 1 and table.size >= 4 and table.size % ncol == table.size % 2 == 0:
        return new_table(values_of(table).reshape(-1, ncol, order="C" if byrow else "F"))
    if table.ndim != 2 or min(table.shape) < 2:
        raise ValueError(
            "give a two-way table, two vectors, or an even number of counts, at least 4, that "
            f"fill {ncol} columns, not {shape_text(table)}"
        )
    return table


@r_function("epitools::epitable", is_test=False)
def epitable(
    *parts: float | TableLike,
    ncol: int = 2,
    byrow: bool = True,
    rev: Reversal = "neither",
    **named: float | TableLike,
) -> Table:
    """epitools' `epitable`: a table of exposure by outcome, with epitools' labels if it has none.

    Args:
        *parts: Four or more counts, one vector of them, a table, or two vectors with each
            subject's exposure and outcome.
        ncol: The number of columns that counts fill.
        byrow: Whether they fill it row after row.
        rev: What to reverse: "neither", "rows", "columns" or "both".
        **named: More parts. The keywords of two vectors label the dimensions.

    Returns:
        A two-way table.

    Examples:
        >>> epitable(88, 20, 555, 347)
                  Outcome
        Predictor  Disease1 Disease2
          Exposed1       88       20
          Exposed2      555      347
    """
    ncol, byrow = _arguments.whole_number(ncol, "ncol", 1), _arguments.flag(byrow, "byrow")
    rev = _arguments.choice(rev, "rev", REVERSALS)
    given = [*parts, *named.values()]
    if len(given) == 2:
        titles = (*[""] * len(parts), *named) if named else _TITLES
        table = counted(observe_vectors(_TITLES, given), titles, _TITLES)
        if min(table.shape) < 2:
            raise ValueError(
                f"each vector must have 2 levels or more; these give {shape_text(table)}"
            )
    elif len(given) == 1 or not any(map(np.ndim, given)):  # type: ignore[arg-type, unused-ignore]
        table = labelled(_typed(given[0] if len(given) == 1 else given, ncol, byrow))
    else:
        raise ValueError(f"give two vectors, the exposure and the outcome, not {len(given)}")
    return reversed_as(table, rev)
