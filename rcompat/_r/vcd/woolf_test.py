"""vcd's woolf_test."""

from typing import Literal

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, data_label, r_function
from rcompat._input.shapes.strata import cell_columns, part_name, read_three_way
from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import stratified
from rcompat._numerics.sums import careful_sum
from rcompat._results import HTest, Number
from rcompat._results.homogeneity import homogeneity_fields
from rcompat._tables import Table, labels_of, new_table
from rcompat._types import TableLike
from rcompat._warnings import InputWarning, warn

_METHODS = {
    "woolf": "Woolf-test on Homogeneity of Odds Ratios (no 3-Way assoc.)",
    "mh": "Woolf-test on Homogeneity of Odds Ratios (about the Mantel-Haenszel estimate)",
}


class WoolfTest(HTest):
    """The result of `woolf_test`.

    Attributes:
        observed: Each stratum's log odds ratio.
        expected: The common log odds ratio that they are compared with.
    """

    statistic: Number
    parameter: Number
    observed: Table
    expected: float


def _positive_cells(table: Table) -> Floats:
    cells = cell_columns(table)
    if cells.all():
        return cells
    stratum = part_name(table, 2, int(np.argmin(cells.all(axis=0))))
    warn(
        InputWarning,
        f"{stratum} has a zero cell, so 0.5 is added to every cell of every stratum, as in R",
    )
    return cells + 0.5


@r_function(
    "vcd::woolf_test",
    python_only=("center",),
    needs_recipe=lambda call: call.arguments.get("center") == "mh",
)
def woolf_test(
    x: TableLike,
    center: Literal["woolf", "mh"] = "woolf",
    *,
    data_name: str | None = None,
    quirks: bool = True,
) -> WoolfTest:
    """vcd's `woolf_test`: whether 2×2 strata share one odds ratio, from their logarithms.

    If any cell is 0, then 0.5 is first added to all of them, with a warning.

    Args:
        x: A 2×2×K table on the axes (row, column, stratum), or a list or dict of 2×2 tables.
        center: "woolf" compares the log odds ratios with their weighted mean, as vcd does.
            "mh" compares them with the Mantel–Haenszel estimate, as Stata does.
        data_name: The text after `data:`. By default, the source text of `x`.
        quirks: True gives R's p-value, which is 0 below 1e-16. False gives the right one, as
            `center="mh"` always does.

    Returns:
        A test with `statistic`, `parameter`, `p_value`, `method` and `data_name`, the strata's log
        odds ratios as `observed`, and their common value as `expected`.

    Examples:
        >>> res = woolf_test([[[25, 520], [32, 951]], [[42, 717], [17, 1201]]], center="mh")
        >>> round(res.statistic, 2), round(res.p_value, 3)
        (7.13, 0.008)

    References:
        Woolf (1955), Annals of Human Genetics 19, 251–253.
    """
    texts = argument_texts(woolf_test, "x")
    center = _arguments.choice(center, "center", tuple(_METHODS))
    quirks = _arguments.flag(quirks, "quirks")
    table = read_three_way(x, only_2x2=True)
    a, b, c, d = cells = _positive_cells(table)
    with np.errstate(all="ignore"):
        logs = stratified.logs_of(a * d / (b * c))
        # R's sum: where the odds ratios are equal, its last bits are printed.
        variances = np.array([careful_sum(terms) for terms in (1 / cells).T.tolist()])
        if center == "mh":
            centre = float(np.log(stratified.mh_odds_ratio(a, b, c, d)[0]))
        else:
            centre = stratified.woolf_centre(logs, variances)
    statistic = stratified.woolf_homogeneity(logs, variances, centre)
    fields = homogeneity_fields(statistic, len(logs), quirks and center == "woolf")
    fields |= {
        "method": _METHODS[center],
        "data.name": data_label(data_name, texts, False),
        "observed": new_table(logs, labels_of(table)[2:]),
        "expected": centre,
    }
    return WoolfTest(fields, Call("woolf_test", {"x": table, "center": center, "quirks": quirks}))
