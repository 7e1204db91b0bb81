"""Stata's mcci."""

from __future__ import annotations

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, data_label, r_function
from rcompat._input.doubts.orientation import negative_first
from rcompat._input.shapes.pairs import pair_counts, read_pairs
from rcompat._lazy import pd
from rcompat._numerics.distributions.quantiles import normal_critical
from rcompat._numerics.large_sample import chi_squared, matched
from rcompat._results import ConfInt, Frame, Number, PandasFrame, Result
from rcompat._results.htest import p_value_phrase
from rcompat._tables import Table, labels_of, new_table
from rcompat._text.numbers import format_number, format_numbers
from rcompat._types import TableLike
from rcompat._warnings import InputWarning, warn

_MEASURES = ("difference", "ratio", "relative difference", "odds ratio")
_COLUMNS = ("est", "lower", "upper")


class MatchedPairs(Result):
    """The result of `matched_pairs`.

    Attributes:
        table: The pairs.
        statistic: McNemar's chi-squared, with no continuity correction.
        parameter: Its one degree of freedom.
        p_value: Its p-value.
        exact_p_value: The p-value of `mcnemar_exact`.
        proportions: The shares of `cases` and of `controls` who are exposed.
        measures: The rows `difference`, `ratio`, `relative difference` and `odds ratio`, with the
            columns `est`, `lower` and `upper`. The odds ratio's limits are exact.
        odds_ratio_wald: The odds ratio's Wald limits.
        conf_level: The level of all the limits.
    """

    table: Table
    statistic: Number
    parameter: Number
    p_value: float
    exact_p_value: float
    proportions: Table
    measures: pd.DataFrame
    odds_ratio_wald: ConfInt
    conf_level: float
    method: str
    data_name: str

    def _lines(self, path: str = "") -> list[str]:
        statistic = f"{self.statistic.name} = {format_number(self.statistic, 5)}"
        cases, controls = format_numbers(self.proportions.tolist())
        level = f"{format_number(100 * self.conf_level)} percent"
        return [
            "",
            f"\t{self.method}",
            "",
            f"data:  {self.data_name}",
            f"{statistic}, df = 1, {p_value_phrase(self.p_value)}",
            f"exact {p_value_phrase(self.exact_p_value)}",
            f"proportion exposed: cases {cases}, controls {controls}",
            f"estimates with {level} confidence intervals (exact for the odds ratio):",
            *self._stored("measures")._lines(),
            f"{level} Wald confidence interval of the odds ratio:",
            " " + " ".join(format_numbers(self.odds_ratio_wald)),
            "",
        ]

    def tidy(self) -> pd.DataFrame:
        """One row for each measure, under broom's names."""
        names = dict(zip(_COLUMNS, ("estimate", "conf.low", "conf.high"), strict=True))
        return self.measures.rename(columns=names).reset_index(names="term")


def _measures(a: int, b: int, c: int, d: int, conf_level: float) -> Frame:
    z = normal_critical(conf_level)
    rows = [
        matched.difference(b, c, a + b + c + d, z),
        matched.ratio(a, b, c, z),
        matched.relative_difference(b, c, d, z),
        matched.exact_odds_ratio(b, c, conf_level),
    ]
    return PandasFrame(dict(zip(_COLUMNS, np.array(rows).T, strict=True)), row_names=_MEASURES)


def _check_layout(table: Table) -> None:
    if not table.any():
        raise ValueError("x must have at least one pair, but all its counts are 0")
    if table[0, 1] == 0 or table[1, 0] == 0:
        zeros = " and ".join(f"x[{i}, {1 - i}]" for i in (0, 1) if table[i, 1 - i] == 0)
        warn(InputWarning, f"there is a zero in {zeros}, so some of the limits are undefined")
    backward = list(map(negative_first, labels_of(table)))
    if any(backward):
        # Both axes have the same variable, so one that cannot be read is turned with the other.
        turns = ", ".join(":" if entry is False else "::-1" for entry in backward)
        unread = " if its other axis has the same order" if None in backward else ""
        warn(
            InputWarning,
            "the labels of x put the negative level first, but matched_pairs takes the first row "
            f"and column as the exposed. Reorder it{unread} with as_table(x)[{turns}]",
        )


@r_function("", needs_recipe=lambda call: True)
def matched_pairs(
    x: TableLike, conf_level: float = 0.95, *, data_name: str | None = None
) -> MatchedPairs:
    """Stata's `mcci`: the tests and measures of a matched case-control study. R has no such call.

    Args:
        x: A 2×2 table of pairs. Rows are the case and columns the control, exposed first.
        conf_level: The level of the limits.
        data_name: The text after `data:`. By default, the source text of `x`.

    Returns:
        The DataFrame `measures`, McNemar's `statistic` and `p_value`, `exact_p_value`,
        `proportions`, `odds_ratio_wald` and `table`.

    Examples:
        >>> res = matched_pairs([[73, 23], [14, 103]])
        >>> res.measures.loc["ratio"].round(4).tolist()
        [1.1034, 0.9685, 1.2572]

    References:
        Fleiss, Levin and Paik (2003), Statistical Methods for Rates and Proportions, chapter 13.
        McNemar (1947), Psychometrika 12, 153–157.
    """
    texts = argument_texts(matched_pairs, "x")
    conf_level = _arguments.level(conf_level)
    table, _ = read_pairs(x, None)
    _check_layout(table)
    a, b, c, d = pair_counts(table)
    statistic = chi_squared.mcnemar_term(b, c, False)
    _, *wald_limits = matched.wald_odds_ratio(b, c, normal_critical(conf_level))
    exposed = np.array([a + b, a + c]) / (a + b + c + d)
    fields = {
        "table": table,
        "statistic": Number(statistic, "McNemar's chi-squared"),
        "parameter": Number(1, "df"),
        "p.value": chi_squared.upper_tail(statistic, 1),
        "exact.p.value": matched.exact_p_value(b, c),
        "proportions": new_table(exposed, (("cases", "controls"),)),
        "measures": _measures(a, b, c, d, conf_level),
        "odds.ratio.wald": ConfInt(wald_limits[0], wald_limits[1], conf_level),
        "conf.level": conf_level,
        "method": "Matched case-control pairs",
        "data.name": data_label(data_name, texts, False),
    }
    return MatchedPairs(fields, Call("matched_pairs", {"x": table, "conf_level": conf_level}))
