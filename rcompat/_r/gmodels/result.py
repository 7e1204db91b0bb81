"""The result of `CrossTable`."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np

from rcompat._r.gmodels.figures import figures_of, legend_of
from rcompat._r.gmodels.printout import COLUMN_TOTAL, ROW_TOTAL, Sheet, lines_of_tests, printout
from rcompat._r.stats.chisq_test import ChisqTest
from rcompat._results import HTest, Result
from rcompat._results.tabular import Tabular
from rcompat._tables import Table, labels_of, titles_of, values_of
from rcompat._text import html

# The columns of the tidy form, and the figures that they hold.
_TIDY = {
    "n": "count",
    "expected": "expected",
    "prop.chisq": "prop_chisq",
    "prop.row": "prop_r",
    "prop.col": "prop_c",
    "prop.tbl": "prop_t",
}


def shown_options(options: dict[str, Any], table: Table) -> dict[str, Any]:
    """The options as R applies them, which for one row or one column is in part."""
    if min(table.shape) > 1:
        return options | {"chisq": options["chisq"] or options["expected"]}
    unused = ["expected", "prop_chisq", "prop_r", "prop_c", "chisq", "fisher", "mcnemar"]
    shown = options | dict.fromkeys([*unused, "resid", "sresid", "asresid", "dnn"], False)
    if options["x"].ndim == 1 and options["format"] == "SPSS":
        return shown | {"prop_r": True, "prop_t": False}
    return shown


class CrossTableResult(Tabular, Result):
    """The result of `CrossTable`. A test that was not asked for is None.

    Attributes:
        t: The counts.
        prop_row: Each count's share of its row.
        prop_col: Its share of its column.
        prop_tbl: Its share of the table.
        chisq: Pearson's test.
        chisq_corr: For a 2×2 table, the same with Yates's correction.
        fisher_ts: Fisher's two-sided test.
        fisher_tl: For a 2×2 table, Fisher's test that the odds ratio is less than 1.
        fisher_gt: The same, that it is greater.
        mcnemar: McNemar's test.
        mcnemar_corr: For a 2×2 table, the same with the continuity correction.
    """

    t: Table
    prop_row: Table
    prop_col: Table
    prop_tbl: Table
    chisq: ChisqTest | None
    chisq_corr: ChisqTest | None
    fisher_ts: HTest | None
    fisher_tl: HTest | None
    fisher_gt: HTest | None
    mcnemar: HTest | None
    mcnemar_corr: HTest | None

    def _sheet(self) -> Sheet:
        table = self._stored("t")
        options = shown_options(self._call.arguments, table)
        options["missing"] = int(options["x"].sum() - table.sum())
        rows, columns = (
            ["<NA>" if label is None else label for label in labels or ()]
            for labels in labels_of(table)
        )
        titles = options.get("dnn") or titles_of(table) or ("", "")
        return Sheet(
            figures_of(values_of(table).astype(np.float64)), rows or None, columns, titles, options
        )

    def _tests(self) -> dict[str, HTest]:
        return {key: test for key, test in self._fields.items() if isinstance(test, HTest)}

    def _lines(self, path: str = "") -> list[str]:
        return printout(self._sheet(), self._tests())

    def _rows(self) -> list[dict[str, Any]]:
        sheet = self._sheet()
        return [
            {"row": row, "column": column}
            | {key: sheet.figures[name].cells[i, j] for key, name in _TIDY.items()}
            for (i, row), (j, column) in product(
                enumerate(sheet.rows or [""]), enumerate(sheet.columns)
            )
        ]

    def _html(self, caption: str = "") -> list[str]:
        sheet = self._sheet()
        blocks = {place: sheet.lines_of_row(place) for place in range(len(self._stored("t")))}
        rows = [
            [label, *map("\n".join, zip(*lines, strict=True))]
            for label, lines in zip(
                [*(sheet.rows or [""]), COLUMN_TOTAL],
                [*blocks.values(), sheet.lines_of_totals()],
                strict=True,
            )
        ]
        legend = legend_of(sheet.options).values()
        elements = [
            html.table(
                [sheet.titles[0], *sheet.columns, ROW_TOTAL],
                rows if sheet.rows else rows[:1],
                f"Cell contents: {', '.join(legend)}",
                spanner=sheet.titles[1],
            )
        ]
        tests = "\n".join(lines_of_tests(sheet, self._tests())).strip()
        return [*elements, html.preformatted(tests)] if tests else elements
