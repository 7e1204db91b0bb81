"""A table as a notebook shows it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.labels import AxisLabels, AxisNames, Labels
from rcompat._tables.printing import cell_texts, slice_title
from rcompat._text import html, layout

_MOST_CELLS = 5000


def _headings(labels: Labels | None, extent: int) -> list[str]:
    """Without labels, the positions by which Python indexes the table."""
    if labels is None:
        return [str(position) for position in range(extent)]
    return [layout.escaped(None) if label is None else label for label in labels]


def _two_way(values: NDArray[Any], labels: AxisLabels, names: AxisNames, caption: str) -> str:
    heads, columns = (_headings(labels[axis], values.shape[axis]) for axis in (0, 1))
    rows = zip(heads, *map(cell_texts, values.T), strict=True)
    corner, spanner = names[:2] if names else ("", "")
    cells = [[head, *map(str.strip, row)] for head, *row in rows]
    return html.table([corner, *columns], cells, caption, spanner=spanner)


def table_html(values: NDArray[Any], labels: AxisLabels, names: AxisNames) -> str | None:
    """One HTML table for each two-way slice. None leaves an empty or huge table to its printout."""
    if not 0 < values.size <= _MOST_CELLS:
        return None
    if values.ndim == 1:
        return html.fragment([_two_way(values[None], (("",), *labels), names and ("", *names), "")])
    parts = []
    for reverse in np.ndindex(values.shape[:1:-1]):
        caption = slice_title(reverse[::-1], labels, names).removeprefix(", , ")
        parts.append(_two_way(values.T[reverse].T, labels, names, caption))
    return html.fragment(parts)
