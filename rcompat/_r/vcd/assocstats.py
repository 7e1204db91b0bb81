"""vcd's assocstats."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, r_function
from rcompat._input.doubts.empty_lines import warn_of_empty_lines
from rcompat._input.shapes.layers import layers_of, read_layers
from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import chi_squared, likelihood_ratio
from rcompat._r.base.summary import summary
from rcompat._results import Record, quirk_message
from rcompat._results.tabular import ByStratum, Tabular, column_texts, figures_html
from rcompat._tables import Table, labels_of, new_table, titles_of, values_of
from rcompat._text import html, layout
from rcompat._text.numbers import NA, format_number, round_as_r
from rcompat._types import TableLike

_TESTS, _FIGURES = ("Likelihood Ratio", "Pearson"), ("X^2", "df", "P(> X^2)")
_MEASURES = {"phi": "Phi-Coefficient", "contingency": "Contingency Coeff.", "cramer": "Cramer's V"}
# The significant digits of the tests and the decimals of the measures, whatever the options are.
_TEST_DIGITS, _DECIMALS = 5, 3


class AssocTable(Tabular):
    """The tests and measures of association of one two-way table.

    Attributes:
        table: The counts.
        chisq_tests: The statistic, degrees of freedom and p-value of the likelihood-ratio test
            and of Pearson's.
        phi: The absolute value of phi. It is nan unless the table is 2×2.
        contingency: Pearson's contingency coefficient.
        cramer: Cramér's V.
    """

    table: Table
    chisq_tests: Table
    phi: float
    contingency: float
    cramer: float

    def _measures(self, decimals: int) -> list[tuple[str, str]]:
        return [
            (label, format_number(round_as_r(self._stored(key), decimals)))
            for key, label in _MEASURES.items()
        ]

    def _laid_out(self, decimals: int) -> list[str]:
        tests = column_texts(self._stored("chisq_tests"), _TEST_DIGITS)
        measures = (f"{label:18}: {text} " for label, text in self._measures(decimals))
        return [*layout.grid(tests, _TESTS, _FIGURES), "", *measures]

    def _lines(self, path: str = "") -> list[str]:
        return self._laid_out(_DECIMALS)

    def _lines_to(self, digits: int) -> list[str]:
        return self._laid_out(digits)

    def _rows(self) -> list[dict[str, Any]]:
        tests = zip(_TESTS, self._stored("chisq_tests").tolist(), strict=True)
        rows = [
            {"term": term, "estimate": NA, "statistic": statistic, "p.value": p, "parameter": df}
            for term, (statistic, df, p) in tests
        ]
        return rows + [{"term": key, "estimate": self._stored(key)} for key in _MEASURES]

    def _html(self, caption: str = "") -> list[str]:
        tests = figures_html(self._stored("chisq_tests"), _TEST_DIGITS, caption)
        return [tests, html.table(["Measure", "Estimate"], self._measures(_DECIMALS))]


class AssocstatsSummary(Record):
    """The summary of the table as `summary`, and the result as `object`."""

    def _lines(self, path: str = "") -> list[str]:
        return ["", *self._stored("summary")._lines(), *self._stored("object")._lines(), ""]


class Assocstats(ByStratum, AssocTable):
    """The result of `assocstats`: an `AssocTable`, or one under the key of each stratum."""

    def summary(self) -> Record:
        """R's summary(), which first describes the table. With strata it adds nothing."""
        if self._strata():
            return self
        table = self.table
        table = new_table(values_of(table), labels_of(table), titles_of(table), "table")
        return AssocstatsSummary({"summary": summary(table), "object": self})


def _statistics(counts: Floats) -> tuple[float, float, int]:
    """G, Pearson's statistic and their degrees of freedom."""
    if not counts.size:
        return 0.0, math.nan, 0
    with np.errstate(all="ignore"):
        expected = chi_squared.expected_counts(counts)
    df = (counts.shape[0] - 1) * (counts.shape[1] - 1)
    g = max(0.0, likelihood_ratio.g_statistic(counts, expected))
    return g, chi_squared.pearson(counts, expected), df


def _p_value(statistic: float, df: int) -> float:
    if df:
        return chi_squared.upper_tail(statistic, df)
    return 1.0 if np.isfinite(statistic) else np.nan


def _tests(g: float, pearson: float, df: int) -> Floats:
    tails = (_p_value(value, df) for value in (g, pearson))
    return np.array([(g, pearson), (df, df), tuple(tails)]).T


def _association(table: Table, quirks: bool, name: str) -> tuple[dict[str, Any], dict[str, str]]:
    """The fields of one two-way table, and their warnings."""
    whole = values_of(table).astype(np.float64)
    counts = whole if whole.all() else likelihood_ratio.occupied(whole)
    tests = right = _tests(*_statistics(counts))
    if quirks:
        if counts.shape != whole.shape:
            warn_of_empty_lines(table, "Pearson's statistic and the measures are NaN", name)
            counts = whole
        tests = right.copy() if counts.all() else _tests(*_statistics(counts))
        tests[:, 2] = 1 - (1 - tests[:, 2])
    pearson, n = tests[1, 0], counts.sum()
    with np.errstate(all="ignore"):
        fields = {
            "table": table,
            "chisq_tests": new_table(tests, (_TESTS, _FIGURES)),
            "phi": float(np.sqrt(pearson / n)) if counts.shape == (2, 2) else NA,
            "contingency": float(np.sqrt(pearson / (pearson + n))),
            "cramer": float(np.sqrt(pearson / n / (min(counts.shape) - 1))),
        }
    what = f"the p-value of the {{}} test of {name}"
    message = quirk_message(what, tests[:, 2], right[:, 2], labels=_TESTS)
    return fields, {"chisq_tests": message}


@r_function("vcd::assocstats")
def assocstats(x: TableLike, *, quirks: bool = True) -> Assocstats:
    """vcd's `assocstats`: phi, the contingency coefficient and Cramér's V, with two tests.

    Args:
        x: A two-way table of counts. Any further dimensions are strata, and so are the entries of
            a list or dict of tables.
        quirks: True gives R's numbers. False leaves out empty rows and columns, and gives
            p-values below 1e-16.

    Returns:
        A result with `table`, `chisq_tests`, `phi`, `contingency` and `cramer`. With strata it
        holds one such record for each, under a key such as "Dept:A" and at its position.

    Examples:
        >>> round(assocstats([[29, 13], [7, 7], [7, 21]]).cramer, 3)
        0.394

    References:
        Pearson (1904), Drapers' Company Research Memoirs, Biometric Series 1. Cramér (1946),
        Mathematical Methods of Statistics, section 21.9.
    """
    quirks = _arguments.flag(quirks, "quirks")
    table = read_layers(x, least=1)
    call = Call("assocstats", {"x": table, "quirks": quirks})
    if table.ndim == 2:
        fields, messages = _association(table, quirks, "x")
        return Assocstats(fields, call, messages)
    strata = {
        key: AssocTable(*_association(layer, quirks, f"stratum {key!r}"))
        for key, layer in layers_of(table).items()
    }
    return Assocstats(strata, call)
