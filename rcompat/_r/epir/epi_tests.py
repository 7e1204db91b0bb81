"""epiR's epi.tests."""

from __future__ import annotations

from typing import Any, Literal

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, r_function
from rcompat._input.checks import shape_text
from rcompat._input.doubts.orientation import warn_of_transposition
from rcompat._input.doubts.totals import warn_of_totals
from rcompat._lazy import pd
from rcompat._numerics.arrays import Floats
from rcompat._r.epir import cautions, diagnosis, reading
from rcompat._results import Frame, PandasFrame, Result, quirk_message
from rcompat._results.tabular import Tabular
from rcompat._tables import Table, values_of
from rcompat._text import html
from rcompat._text.numbers import format_fixed, format_number, format_numbers
from rcompat._types import TableLike
from rcompat._warnings import InputWarning, warn

_COLUMNS = ("est", "lower", "upper")
_HEADINGS, _ROWS = ("   Outcome +", "   Outcome -", "     Total"), ("Test +", "Test -", "Total")
# The measures that are printed. A star marks those whose limits depend on the method.
_LABELS = {
    "ap": "Apparent prevalence *",
    "tp": "True prevalence *",
    "se": "Sensitivity *",
    "sp": "Specificity *",
    "pv.pos": "Positive predictive value *",
    "pv.neg": "Negative predictive value *",
    "lr.pos": "Positive likelihood ratio",
    "lr.neg": "Negative likelihood ratio",
    "p.tpdn": "False T+ proportion for true D- *",
    "p.tndp": "False T- proportion for true D+ *",
    "p.dntp": "False T+ proportion for T+ *",
    "p.dptn": "False T- proportion for T- *",
    "diag.ac": "Correctly classified proportion *",
}
# Observed in R: the significant digits of the counts, whatever `digits` is.
_TAB_DIGITS = 3
_RULE = "-" * 62
_CELLS = ("true positives", "false positives", "false negatives", "true negatives")


class EpiTests(Tabular, Result):
    """The result of `epi_tests`.

    Attributes:
        detail: A row for each measure, with the columns statistic, est, lower and upper.
        tab: The counts and their totals, as text.
    """

    detail: pd.DataFrame
    tab: pd.DataFrame
    method: str
    digits: float
    conf_level: float

    def _estimates(self) -> dict[str, list[float]]:
        detail = self._stored("detail")
        rows = np.column_stack([detail._stored(key) for key in _COLUMNS]).tolist()
        return dict(zip(diagnosis.STATISTICS, rows, strict=True))

    def _shown(self) -> list[tuple[str, str]]:
        estimates, digits = self._estimates(), int(self.digits)
        return [
            (label, "{} ({}, {})".format(*(format_fixed(x, digits) for x in estimates[name])))
            for name, label in _LABELS.items()
        ]

    def _notes(self) -> tuple[str, str]:
        level = format_number(100 * self.conf_level)
        return f"Point estimates and {level}% CIs:", f"* {self.method.title()} CIs"

    def _lines(self, path: str = "") -> list[str]:
        heading, note = self._notes()
        measures = (f"{label:39}{text}" for label, text in self._shown())
        return [*self._stored("tab")._lines(), "", heading, _RULE, *measures, _RULE, note]

    def _lines_to(self, digits: int) -> list[str]:
        """R's print() ignores digits here."""
        return self._lines()

    def _html(self, caption: str = "") -> list[str]:
        (heading, note), tab = self._notes(), self._stored("tab")
        cells = ([text.strip() for text in tab._stored(key)] for key in tab)
        return [
            html.table(["", *map(str.strip, tab)], list(zip(_ROWS, *cells, strict=True))),
            html.table(["Measure", "Estimate (limits)"], self._shown(), heading),
            html.paragraph(note),
        ]

    def _rows(self) -> list[dict[str, Any]]:
        return [
            {"term": name, "estimate": estimate, "conf.low": lower, "conf.high": upper}
            for name, (estimate, lower, upper) in self._estimates().items()
        ]

    def summary(self) -> Frame:
        """R's summary(): the frame `detail`, which prints as in R."""
        detail = self._stored("detail")
        return Frame(detail._fields, detail._quirks)


def _read_table(dat: object, source: str) -> Table:
    table = reading.read_table(dat)
    if table.ndim != 2:
        raise ValueError(
            f"dat must be one 2x2 table, not {shape_text(table)}: epi_tests has no strata"
        )
    warn_of_totals(table, "dat")
    warn_of_transposition(table, f"Pass {cautions.transposed(dat, table)}", "test")
    cautions.warn_of_order(dat, source, table, "epi_tests", "the positive tests and the diseased")
    if empty := [
        name for name, count in zip(_CELLS, values_of(table).flat, strict=True) if not count
    ]:
        warn(
            InputWarning,
            f"dat has no {' and no '.join(empty)}, so some ratios are 0, infinite or NaN, and "
            "lack a limit, as in R",
        )
    return table


def _detail(found: Floats, right: Floats) -> PandasFrame:
    columns = {"statistic": diagnosis.STATISTICS} | dict(zip(_COLUMNS, found.T.copy(), strict=True))
    if found is right:
        return PandasFrame(columns)
    messages = {
        key: quirk_message(f"{key} of {{}}", given, true, 1e-12, diagnosis.STATISTICS)
        for key, given, true in zip(_COLUMNS, found.T, right.T, strict=True)
    }
    return PandasFrame(columns, messages)


def _tab(table: Table) -> PandasFrame:
    (a, b), (c, d) = values_of(table).tolist()
    columns = ((a, c, a + c), (b, d, b + d), (a + b, c + d, a + b + c + d))
    texts = (tuple(format_numbers(column, _TAB_DIGITS)) for column in columns)
    return PandasFrame(dict(zip(_HEADINGS, texts, strict=True)), row_names=_ROWS)


@r_function("epiR::epi.tests")
def epi_tests(
    dat: TableLike,
    method: Literal["exact", "wilson", "agresti", "clopper-pearson", "jeffreys"] = "exact",
    digits: int = 2,
    conf_level: float = 0.95,
    *,
    quirks: bool = True,
) -> EpiTests:
    """R's `epiR::epi.tests`: the sensitivity, specificity and other measures of a diagnostic test.

    Args:
        dat: A 2×2 table with the positive tests in the first row and the diseased in the first
            column; its four counts in row order; or a frame with the columns test, outcome, n.
        method: The confidence limits of the proportions: "exact" (the same as
            "clopper-pearson"), "wilson", "agresti" or "jeffreys".
        digits: Decimals in the printout: 2, 3 or 4.
        conf_level: The level of the confidence intervals.
        quirks: True gives epiR's numbers. False gives the right ones where its methods "agresti"
            and "jeffreys" have a fault.

    Returns:
        A result with the DataFrames `detail`, which has every measure, and `tab`. The options are
        in `method`, `digits` and `conf_level`.

    Examples:
        >>> detail = epi_tests([670, 202, 74, 640]).detail.set_index("statistic")
        >>> detail.loc["se"].round(3).tolist()
        [0.901, 0.877, 0.921]

    References:
        Altman, Machin, Bryant and Gardner (2000), Statistics with Confidence, 2nd edition. Simel,
        Samsa and Matchar (1991), Journal of Clinical Epidemiology 44, 763–770.
    """
    method = _arguments.choice(method, "method", tuple(diagnosis.PROPORTIONS), shorten=False)
    digits = _arguments.whole_number(digits, "digits", 2, 4)
    conf_level, quirks = cautions.usable_level(conf_level), _arguments.flag(quirks, "quirks")
    table = _read_table(dat, argument_texts(epi_tests, "dat")[0])
    counts = values_of(table).astype(np.float64)
    found = right = diagnosis.measures(counts, method, conf_level, False)
    if quirks and method not in ("exact", "clopper-pearson"):
        found = diagnosis.measures(counts, method, conf_level, True)
    options = {"method": method, "digits": float(digits), "conf.level": conf_level}
    fields = {"detail": _detail(found, right), "tab": _tab(table), **options}
    arguments = {"method": method, "digits": digits, "conf_level": conf_level, "quirks": quirks}
    return EpiTests(fields, Call("epi_tests", {"dat": table, **arguments}))
