"""`tab`: the crude table with its totals, as text."""

from collections.abc import Sequence
from functools import partial

from rcompat._r.epir.releases.designs import Design
from rcompat._r.epir.report import massoc
from rcompat._r.epir.study import Study
from rcompat._results import Deferred, PandasFrame
from rcompat._settings import current
from rcompat._text import layout
from rcompat._text.numbers import as_character, format_number, format_numbers, round_as_r

_GROUPS = ("exposed", "unexposed", "total")


def _aligned(texts: Sequence[str]) -> tuple[str, ...]:
    columns = max(map(len, texts))
    return tuple(layout.pad_left(text, columns) for text in texts)


def _with_totals(a: float, b: float, c: float, d: float) -> list[list[float]]:
    """The columns of the table, each with its total, then the column of row totals."""
    return [[a, c, a + c], [b, d, b + d], [a + b, c + d, (a + b) + (c + d)]]


def by_rows(study: Study, design: Design, labels: dict[str, str]) -> PandasFrame:
    """The table with the outcome in its rows."""
    headings, rows = design.by_rows.filled(labels)
    counts = _with_totals(*next(study.pooled.cells.transposed.tables()))
    columns = (tuple(format_numbers(column, 3)) for column in counts)
    return PandasFrame(dict(zip(headings, columns, strict=False)), row_names=rows)


def _figure(value: float, digits: int) -> str:
    """R leaves room for a digit that the option digits would add, as when 99.65 rounds to 100."""
    short, text = format_number(value), format_number(value, nsmall=digits).lstrip()
    wholes = [len(figure.partition(current().OutDec)[0]) for figure in (short, text)]
    return " " * (wholes[0] - wholes[1]) + text


def _frequency(study: Study, name: str, digits: int) -> str:
    rounded = (round_as_r(float(column[0]), digits) for column in study[name])
    return "{} ({} to {})".format(*(_figure(value, digits) for value in rounded))


def _odds_quirks(study: Study) -> str:
    return massoc.joined(
        [
            massoc.quirk(study, f"odds.{group}", column, f"the {group} row's odds")
            for group in _GROUPS
            for column in (1, 2)
        ]
    )


def by_columns(study: Study, design: Design, labels: dict[str, str], digits: int) -> PandasFrame:
    """The table with the outcome in its columns, and its frequency in each row."""
    crude = study.pooled
    (*headings, last), rows = design.by_columns.filled(labels)
    columns = {
        heading: _aligned([as_character(count) for count in column])
        for heading, column in zip(
            headings, _with_totals(*next(crude.cells.tables())), strict=False
        )
    }
    names = (f"{design.frequency}.{group}" for group in _GROUPS)
    columns[last] = _aligned([_frequency(crude, name, digits) for name in names])
    quirks = {last: Deferred(partial(_odds_quirks, crude))} if design.frequency == "odds" else None
    return PandasFrame(columns, quirks, rows)
