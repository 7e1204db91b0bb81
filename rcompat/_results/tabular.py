"""Results that are small tables of figures, alone or one for each stratum."""

from __future__ import annotations

import re
from typing import Any

from rcompat._lazy import pd
from rcompat._results.quirks import warn_of_quirks
from rcompat._results.record import Record
from rcompat._results.result import Result
from rcompat._tables import Table, labels_of, values_of
from rcompat._text import html, layout
from rcompat._text.numbers import format_numbers


def column_texts(table: Table, digits: int) -> list[list[str]]:
    """The columns of a matrix, each in a format of its own, as R prints them."""
    return [format_numbers(column, digits) for column in values_of(table).T.tolist()]


def figures_html(table: Table, digits: int, caption: str = "") -> str:
    """A labelled matrix as an HTML table."""
    rows, columns = (list(map(layout.escaped, labels or ())) for labels in labels_of(table))
    cells = ([text.strip() for text in column] for column in column_texts(table, digits))
    return html.table(["", *columns], list(zip(rows, *cells, strict=True)), caption)


class Tabular(Record):
    """A record with a tidy form and an HTML form."""

    def _rows(self) -> list[dict[str, Any]]:
        """The rows of the tidy form."""
        raise NotImplementedError

    def _html(self, caption: str = "") -> list[str]:
        """The elements of the HTML form."""
        raise NotImplementedError

    def tidy(self) -> pd.DataFrame:
        """The figures as a DataFrame. broom has no method for them, but its names are used."""
        warn_of_quirks(*self._all_quirks())
        return pd.DataFrame(self._rows())

    def _repr_html_(self) -> str:
        warn_of_quirks(*self._printed_quirks())
        return html.fragment(self._html())


def _tag(key: str) -> str:
    """The heading of an entry in R's printout of a list. R's name for a numbered stratum is NA."""
    if key.isdecimal():
        return "$<NA>"
    return f"${key}" if re.fullmatch(r"\w+", key) else f"$`{layout.escaped(key)}`"


class ByStratum(Tabular, Result):
    """The result for one table or, without the field `table`, a list of them by stratum.

    It comes first among the bases of a class, before the record that it repeats.
    """

    def _strata(self) -> dict[str, Tabular]:
        return {} if "table" in self else self._fields

    def __getitem__(self, key: str | int) -> Any:
        """A field, or a stratum by its key or by its position from 0."""
        return super().__getitem__(list(self)[key] if isinstance(key, int) else key)

    def _listed(self, digits: int | None) -> list[str]:
        lines = []
        for key, part in self._strata().items():
            lines += [_tag(key), *(part._lines_to(digits) if digits else part._lines()), ""]
        return lines

    def _lines(self, path: str = "") -> list[str]:
        return self._listed(None) or super()._lines(path)

    def _lines_to(self, digits: int) -> list[str]:
        return self._listed(digits) or super()._lines_to(digits)

    def _rows(self) -> list[dict[str, Any]]:
        parts = self._strata().items()
        rows = [{"stratum": key} | row for key, part in parts for row in part._rows()]
        return rows or super()._rows()

    def _html(self, caption: str = "") -> list[str]:
        elements = [element for key, part in self._strata().items() for element in part._html(key)]
        return elements or super()._html(caption)
