"""R's pairwise.htest: a triangle of p-values, one for each pair of groups."""

from __future__ import annotations

import math
import sys

import numpy as np

from rcompat._lazy import pd
from rcompat._results.result import Result
from rcompat._tables.labelled_array import Table
from rcompat._text import layout
from rcompat._text.numbers import format_number, format_numbers

_EPSILON = sys.float_info.epsilon


def _p_value_texts(values: list[float]) -> list[str]:
    """R's format.pval() to two digits. Values from 1e-4 on share one format, the rest another."""
    shown = {p for p in values if p >= _EPSILON}
    small = {p for p in shown if math.log10(p) < -4}
    texts: dict[float, str] = {}
    for group in (list(small), list(shown - small)):
        texts.update(zip(group, format_numbers(group, 2), strict=True))
    space = " " * any(len(text) > 6 for text in texts.values())
    tiny = f"<{space}{format_number(_EPSILON, 1)}"
    return ["-" if math.isnan(p) else texts.get(p, tiny) for p in values]


class PairwiseHTest(Result):
    """Adjusted p-values of all pairs of groups. Cells above the diagonal are nan."""

    method: str
    data_name: str
    p_value: Table
    p_adjust_method: str

    def _lines(self, path: str = "") -> list[str]:
        table = self._stored("p.value")
        texts, size = _p_value_texts(table._values.ravel(order="F").tolist()), len(table)
        columns = [texts[start : start + size] for start in range(0, len(texts), size)]
        rows, heads = (list(map(layout.escaped, labels)) for labels in table._labels)
        return [
            *("", f"\tPairwise comparisons using {self.method} ", ""),
            *(f"data:  {self.data_name} ", ""),
            *layout.grid(columns, rows, heads, right=False),
            *("", f"P value adjustment method: {self.p_adjust_method} "),
        ]

    def tidy(self) -> pd.DataFrame:
        """One row for each pair that has a p-value, with the columns of R's broom::tidy."""
        table = self.p_value
        rows, columns = np.nonzero(~np.isnan(table._values))
        later, earlier = (np.array(labels, dtype=object) for labels in table._labels)
        p_values = table._values[rows, columns]
        return pd.DataFrame(
            {"group1": later[rows], "group2": earlier[columns], "p.value": p_values}
        )
