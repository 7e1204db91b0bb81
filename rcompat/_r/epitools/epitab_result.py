"""The list that `epitab` returns."""

from __future__ import annotations

from typing import cast

import numpy as np

from rcompat._calls import Call
from rcompat._lazy import mpl, pd
from rcompat._r.epitools.ratio_result import ratio_plot
from rcompat._results import Result
from rcompat._tables import Table


def level_of_limits(call: Call) -> float:
    """R passes its conf.level on for odds ratios alone."""
    is_ignored = call.arguments["quirks"] and call.arguments["method"] != "oddsratio"
    return 0.95 if is_ignored else cast(float, call.arguments["conf_level"])


class Epitab(Result):
    """The result of `epitab`. A field that R leaves out is None.

    Attributes:
        tab: For each level, its counts and their shares, then the ratio, `lower`, `upper` and
            `p.value`. The first row is the reference.
        measure: The name of the method that estimated the ratio.
        conf_level: The level that was asked for.
        pvalue: The name of the test.

    With `verbose` there are also the fields of `RatioResult`.
    """

    tab: Table
    measure: str
    conf_level: float
    pvalue: str
    x: Table | None
    data: Table | None
    p_exposed: Table | None
    p_outcome: Table | None
    p_value: Table | None
    correction: bool | None

    def _levels(self) -> list[str]:
        tab = self._stored("tab")
        return list(tab.rownames or (f"row{place + 1}" for place in range(len(tab))))

    def tidy(self) -> pd.DataFrame:
        """One row for each level but the reference, under broom's names."""
        estimate, lower, upper, p_value = np.asarray(self.tab)[1:, -4:].T
        columns = {"estimate": estimate, "p.value": p_value, "conf.low": lower, "conf.high": upper}
        return pd.DataFrame({"term": self._levels()[1:], **columns, "method": self.measure})

    def plot(self, ax: mpl.Axes | None = None) -> mpl.Axes:
        """A forest plot of each level against the reference."""
        tab = self.tab
        measure = tab.colnames[-4].removesuffix("ratio")
        return ratio_plot(
            self._levels(), tab[:, -4:-1].tolist(), measure, level_of_limits(self._call), ax
        )
