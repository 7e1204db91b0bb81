"""R's summary."""

from __future__ import annotations

import math
from functools import reduce
from typing import Any, overload

import numpy as np

from rcompat._calls import r_function
from rcompat._input.observations.crossing import cross
from rcompat._input.observations.levels import read_factor
from rcompat._numerics.large_sample import chi_squared
from rcompat._r.base.tables.margins import kept_sums, other_axes
from rcompat._results import Record, Result
from rcompat._settings import current
from rcompat._tables import Table, call_text_of, kind_of, new_table, values_of
from rcompat._text.numbers import format_number, round_as_r
from rcompat._types import TableLike


class TableSummary(Record):
    """The size of a table, and the test that all its factors are independent."""

    n_vars: int
    n_cases: float
    statistic: float | None
    parameter: float | None
    approx_ok: bool | None
    p_value: float | None
    call: str | None

    def _lines(self, path: str = "") -> list[str]:
        return self._lines_to(max(1, current().digits - 3))

    def _lines_to(self, digits: int) -> list[str]:
        lines = [f"Call: {self.call}"] if self.call else []
        lines.append(f"Number of cases in table: {format_number(self.n_cases)} ")
        lines.append(f"Number of factors: {self.n_vars} ")
        if self.statistic is None:
            return lines
        statistic, p_value = self.statistic, self["p.value"]
        if 0 < statistic < math.inf:
            statistic = round_as_r(statistic, max(0, round(digits - math.log10(statistic))))
        p_text = "NA" if math.isnan(p_value) else format_number(p_value, digits)
        figures = f"{format_number(statistic)}, df = {format_number(self['parameter'])}"
        lines += [
            "Test for independence of all factors:",
            f"\tChisq = {figures}, p-value = {p_text}",
        ]
        return lines if self.approx_ok else [*lines, "\tChi-squared approximation may be incorrect"]


def _of_table(table: Table) -> TableSummary:
    values = values_of(table)
    if not (values >= 0).all():
        raise ValueError("object has a missing or negative count, so it cannot be summarised")
    total = kept_sums(values, list(range(table.ndim))).item()
    fields: dict[str, Any] = {"n.vars": table.ndim, "n.cases": total}
    if table.ndim > 1:
        with np.errstate(all="ignore"):
            margins = (kept_sums(values, other_axes(table, [axis])) for axis in range(table.ndim))
            expected = reduce(np.multiply, (margin / total for margin in margins)) * total
            statistic = float(((values - expected) ** 2 / expected).sum())
        df = float(table.size - 1 - sum(extent - 1 for extent in table.shape))
        fields |= {"statistic": statistic, "parameter": df}
        fields["approx.ok"] = bool((expected >= 5).all())
        # With no degree of freedom, any statistic but 0 is rounding.
        if math.isnan(statistic):
            fields["p.value"] = statistic
        else:
            fields["p.value"] = chi_squared.upper_tail(statistic, df) if df > 0 else 1.0
        fields["call"] = call_text_of(table)
    return TableSummary(fields)


def _of_factor(x: object) -> Table:
    source = read_factor(x, "object")
    counts, labels = cross([source]), source.levels
    if gaps := np.count_nonzero(source.codes < 0):
        word = "NAs" if current().r_is_at_least("4.6") else "NA's"
        counts, labels = np.append(counts, gaps), (*labels, word)
    return new_table(counts, (labels,))


@overload
def summary(object: Result) -> Record: ...
@overload
def summary(object: TableLike) -> Any: ...


@r_function("base::summary", is_test=False)
def summary(object: Result | TableLike) -> Any:
    """R's `summary` of a result, a table or a factor.

    Args:
        object: A result; a table, as `table`, `xtabs` and `as_table` make it; or a factor.

    Returns:
        For `epi_2by2`, a record of `massoc_detail` and `massoc_summary`; for any other result, the
        result itself. For a table, its size and the chi-squared test that all its factors are
        independent, without Yates's correction. For a factor, the count of each level.

    Examples:
        >>> from rcompat import as_table, epi_2by2
        >>> list(summary(epi_2by2([[33, 1667], [27, 2273]])))
        ['massoc.detail', 'massoc.summary']
        >>> round(summary(as_table([[33, 1667], [27, 2273]])).p_value, 4)
        0.0484
    """
    if isinstance(object, Result):
        return object.summary()
    if isinstance(object, Table) and kind_of(object) == "table":
        return _of_table(object)
    if getattr(getattr(object, "dtype", None), "name", "") == "category":
        return _of_factor(object)
    raise TypeError(
        f"object must be a result of rcompat, a table or a factor, not a {type(object).__name__}. "
        "For a matrix of counts write summary(as_table(x)), and for data use pandas' describe()"
    )
