"""The frames of a result: `massoc.detail`, `massoc.summary` and `tab`."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from rcompat._epi import independence
from rcompat._epi.designs import Design
from rcompat._epi.study import INTERVAL, Study
from rcompat._results.frame import Frame, PandasFrame
from rcompat._results.quirks import quirk_message
from rcompat._results.record import Deferred, Record
from rcompat._text import layout
from rcompat._text.numbers import as_character, format_number, format_numbers, round_as_r

_ROWS = ("exposed", "unexposed", "total")


def _quirk(study: Study, names: Sequence[str], columns: Sequence[int]) -> str:
    """The warning for some columns of some measures."""
    if not study.quirks:
        return ""
    messages = (
        quirk_message(
            f"{name} ({study.formulas[name].columns[column]})",
            study[name][column],
            study.without_quirks[name][column],
        )
        for name in names
        for column in columns
    )
    return "\n".join(filter(None, messages))


def _measure(study: Study, name: str) -> Frame | bool:
    if name == "chi2.correction":
        return independence.needs_correction(study)
    keys = study.formulas[name].columns
    quirks = {key: Deferred(partial(_quirk, study, [name], [i])) for i, key in enumerate(keys)}
    return Frame(dict(zip(keys, study[name], strict=True)), quirks)


def detail(study: Study, design: Design) -> Record:
    return Record({name: Deferred(partial(_measure, study, name)) for name in design.detail})


def summary(study: Study, design: Design) -> PandasFrame:
    rows = design.summary
    names = [row.measure for row in rows]
    columns: dict[str, Any] = {"var": tuple(row.label for row in rows)}
    quirks = {}
    for index, key in enumerate(INTERVAL):
        columns[key] = np.array([study[row.measure][index][0] * row.scale for row in rows])
        quirks[key] = Deferred(partial(_quirk, study, names, [index]))
    return PandasFrame(columns, quirks)


def _aligned(texts: Sequence[str]) -> tuple[str, ...]:
    columns = max(map(len, texts))
    return tuple(layout.pad_left(text, columns) for text in texts)


def _with_totals(a: float, b: float, c: float, d: float) -> list[list[float]]:
    """The columns of the table, each with its total, then the column of row totals."""
    return [[a, c, a + c], [b, d, b + d], [a + b, c + d, (a + b) + (c + d)]]


def tab_by_rows(study: Study, design: Design) -> PandasFrame:
    """The table with the outcome in its rows."""
    a, b, c, d = (float(cell.sum()) for cell in study.cells)
    headings = "   Exposed +", "   Exposed -", "     Total"
    columns = (tuple(format_numbers(column, 3)) for column in _with_totals(a, c, b, d))
    second = "Time at risk" if design.frequency == "rate" else "Outcome -"
    rows = "Outcome +", second, "Total"
    return PandasFrame(dict(zip(headings, columns, strict=True)), row_names=rows)


def tab_by_columns(study: Study, design: Design, digits: int) -> PandasFrame:
    """The table with the outcome in its columns, and its frequency in each row."""
    counts = _with_totals(*(float(cell.sum()) for cell in study.cells))
    headings = ["   Outcome +", "   Outcome -", "     Total"]
    if design.frequency == "rate":
        headings[1:] = ["   Time at risk"]
    columns = {
        heading: _aligned([as_character(count) for count in column])
        for heading, column in zip(headings, counts, strict=False)
    }
    names = [f"{design.frequency}.{row}" for row in _ROWS]
    figures = (
        [format_number(round_as_r(float(value[0]), digits), nsmall=digits) for value in study[name]]
        for name in names
    )
    heading = design.heading.rjust(26)
    columns[heading] = _aligned([f"{est} ({low} to {high})" for est, low, high in figures])
    faulty = names if design.frequency == "odds" else []
    quirks = {heading: Deferred(partial(_quirk, study, faulty, range(3)))}
    return PandasFrame(columns, quirks, ("Exposed +", "Exposed -", "Total"))
