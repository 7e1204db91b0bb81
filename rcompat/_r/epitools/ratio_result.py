"""The list that `oddsratio`, `riskratio` and `rateratio` return."""

from __future__ import annotations

from typing import Any, NamedTuple, cast

import numpy as np

from rcompat._calls import Call
from rcompat._lazy import mpl, pd
from rcompat._plots import forest
from rcompat._results import Result, one_quirk_warning
from rcompat._storage import stored_tuple
from rcompat._tables import Table


@stored_tuple
class Method(NamedTuple):
    """epitools' description of a method, and the column of `p.value` that goes with it."""

    description: str
    test: str = "chi.square"


class RatioResult(Result):
    """The result of `oddsratio`, `riskratio` or `rateratio`. A field that R leaves out is None.

    Attributes:
        data: The table after `rev`, with its totals.
        measure: Each row's `estimate`, `lower` and `upper`. The first row is the reference.
        p_value: Each row's `midp.exact`, `fisher.exact` and `chi.square` against the reference.
            For rates, its `midp.exact` and `wald`.
        correction: Whether `chi.square` has Yates's correction.
        x: With `verbose`, the table after `rev`.
        p_exposed: With `verbose`, `data` as shares of its columns.
        p_outcome: With `verbose`, `data` as shares of its rows.
        conf_level: With `verbose`, the level of the limits.
        replicates: With `verbose`, the number of resamples, which then replaces `conf_level`.
    """

    x: Table | None
    data: Table
    p_exposed: Table | None
    p_outcome: Table | None
    measure: Table
    conf_level: float | None
    replicates: float | None
    p_value: Table
    correction: bool | None
    _method: Method

    def __init__(
        self, fields: dict[str, Any], call: Call, quirks: dict[str, Any], method: Method
    ) -> None:
        super().__init__(fields, call, quirks)
        self.__dict__["_method"] = method

    @property
    def method(self) -> str:
        """R's `attr(res, "method")`: how the estimates and limits were found."""
        return self._method.description

    def _lines(self, path: str = "") -> list[str]:
        return [*super()._lines(path), 'attr(,"method")', f'[1] "{self.method}"']

    @one_quirk_warning()
    def tidy(self) -> pd.DataFrame:
        """One row for each level but the reference, under broom's names.

        `p.value` is the mid-P test's for method "midp", Fisher's for "fisher", and otherwise
        the chi-squared test's, or for rates Wald's.
        """
        estimate, lower, upper = np.asarray(self.measure)[1:].T
        tests = self.p_value if self._method.test == "midp.exact" else self._stored("p.value")
        return pd.DataFrame(
            {
                "term": self.data.rownames[1:-1],
                "estimate": estimate,
                "p.value": np.asarray(tests[:, self._method.test])[1:],
                "conf.low": lower,
                "conf.high": upper,
                "method": self.method,
            }
        )

    def plot(self, ax: mpl.Axes | None = None) -> mpl.Axes:
        """A forest plot of each level against the reference."""
        labels, rows = self.data.rownames, self.measure.tolist()
        measure = self._call.function.partition("ratio")[0]
        level = cast(float, self._call.arguments["conf_level"])
        return ratio_plot(labels, rows, measure, level, ax)


def ratio_plot(
    labels: list[str], rows: list[Any], measure: str, level: float, ax: mpl.Axes | None
) -> mpl.Axes:
    """`measure` is "odds", "risk" or "rate". The first row is the reference."""
    estimates = [forest.Estimate(label, *row) for label, row in zip(labels, rows, strict=False)]
    estimates[0] = estimates[0]._replace(kind="reference")
    return forest.forest(estimates, f"{measure.title()} ratio", level, 2, ax)
