"""The result of `CMHtest`."""

from __future__ import annotations

from typing import Any

from rcompat._results import Record
from rcompat._results.tabular import ByStratum, Tabular, column_texts
from rcompat._settings import current
from rcompat._tables import Table
from rcompat._text import html, layout
from rcompat._text.numbers import format_number

HYPOTHESES = {
    "cor": "Nonzero correlation",
    "rmeans": "Row mean scores differ",
    "cmeans": "Col mean scores differ",
    "general": "General association",
}
FIGURES = ("Chisq", "Df", "Prob")
OVERALL = "ALL"


def _usual_digits() -> int:
    return max(current().digits - 2, 3)


class CMHTable(Tabular):
    """The tests of one table, or those over all strata.

    Attributes:
        table: A row for each type of test, with the columns "Chisq", "Df" and "Prob".
        names: The titles of the rows and the columns, if the data have them.
        rscores: The scores of the rows.
        cscores: The scores of the columns.
        stratum: The stratum's key, or "ALL". For a stratum without a label it is R's NA, `(None,)`.
        A: With `details`, the contrasts of the cells for each type of test.
        V: With `details`, the covariance of the cells, taken by columns.
        n: With `details`, the counts, by columns.
        m: With `details`, the expected counts, by columns.
    """

    table: Table
    names: tuple[str, ...] | None
    rscores: Table | None
    cscores: Table | None
    stratum: str | tuple[None] | None
    A: Record | None
    V: Table | None
    n: Table | None
    m: Table | None

    def _heading(self) -> list[str]:
        title = "Cochran-Mantel-Haenszel Statistics "
        if self.names:
            title += "for {} by {} ".format(*self.names)
        if self.stratum == OVERALL:
            return [title, "\tOverall tests, controlling for all strata "]
        if isinstance(self.stratum, str):
            return [title, f"\tin stratum {self.stratum} "]
        return [title if self.stratum is None else f"{title}NA "]

    def _columns(self, digits: int) -> tuple[tuple[str, ...], list[list[str]]]:
        table = self._stored("table")
        types = tuple(table.dimnames[0])
        if self.stratum == OVERALL:  # R holds this table as a list, and formats each cell alone
            figures = [[format_number(x, digits) for x in column] for column in table.T.tolist()]
        else:
            figures = column_texts(table, digits)
        return types, [[HYPOTHESES[kind] for kind in types], *figures]

    def _lines_to(self, digits: int) -> list[str]:
        types, columns = self._columns(digits)
        return [*self._heading(), "", *layout.grid(columns, types, ("AltHypothesis", *FIGURES)), ""]

    def _lines(self, path: str = "") -> list[str]:
        return self._lines_to(_usual_digits())

    def _html(self, caption: str = "") -> list[str]:
        _, columns = self._columns(_usual_digits())
        rows = [[text.strip() for text in row] for row in zip(*columns, strict=True)]
        title = self._heading()[0].removesuffix("NA ").strip()
        if caption:
            title += f": {caption}"
        return [html.table(["Alternative hypothesis", *FIGURES], rows, title)]

    def _rows(self) -> list[dict[str, Any]]:
        table = self._stored("table")
        return [
            {"term": kind, "statistic": statistic, "p.value": p_value, "parameter": df}
            | {"alternative": HYPOTHESES[kind]}
            for kind, (statistic, df, p_value) in zip(
                table.dimnames[0], table.tolist(), strict=True
            )
        ]


class CMHResult(ByStratum, CMHTable):
    """The result of `CMHtest`: a `CMHTable`, or one under the key of each stratum and of "ALL"."""

    ALL: CMHTable | None
