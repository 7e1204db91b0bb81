"""R's pairwise.htest: a triangle of p-values, one for each pair of groups."""

from __future__ import annotations

import numpy as np

from rcompat._lazy import pd
from rcompat._results.result import Result
from rcompat._settings import current
from rcompat._tables import Table, labels_of, values_of
from rcompat._text import layout
from rcompat._text.numbers import format_p_values


class PairwiseHTest(Result):
    """Adjusted p-values of all pairs of groups. Cells above the diagonal are nan."""

    method: str
    data_name: str
    p_value: Table
    p_adjust_method: str

    def _lines(self, path: str = "") -> list[str]:
        return self._lines_to(max(1, current().digits - 5))

    def _lines_to(self, digits: int) -> list[str]:
        table = self._stored("p.value")
        cells, size = values_of(table).ravel(order="F").tolist(), len(table)
        texts = ["-" if text == "NA" else text for text in format_p_values(cells, digits)]
        columns = [texts[start : start + size] for start in range(0, len(texts), size)]
        rows, heads = (list(map(layout.escaped, labels or ())) for labels in labels_of(table))
        return [
            *("", f"\tPairwise comparisons using {self.method} ", ""),
            *(f"data:  {self.data_name} ", ""),
            *layout.grid(columns, rows, heads, right=False),
            *("", f"P value adjustment method: {self.p_adjust_method} "),
        ]

    def tidy(self) -> pd.DataFrame:
        """One row for each pair that has a p-value, with the columns of R's broom::tidy."""
        table = self.p_value
        rows, columns = np.nonzero(~np.isnan(values_of(table)))
        later, earlier = (np.array(labels, dtype=object) for labels in labels_of(table))
        p_values = values_of(table)[rows, columns]
        return pd.DataFrame(
            {"group1": later[rows], "group2": earlier[columns], "p.value": p_values}
        )
