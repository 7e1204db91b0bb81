"""rstatix's pairwise_fisher_test."""

from __future__ import annotations

import math
from bisect import bisect_left
from itertools import accumulate, combinations
from typing import TYPE_CHECKING, Any

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, r_function
from rcompat._input.checks import shape_text
from rcompat._input.pipeline import read_counts
from rcompat._input.rounding import rounded_counts
from rcompat._lazy import OnDemand
from rcompat._numerics import multiplicity
from rcompat._r.stats.fisher_test import fisher_test
from rcompat._r.stats.p_adjust import METHODS
from rcompat._results import HTest, one_quirk_warning
from rcompat._settings import current
from rcompat._storage import MAKERS
from rcompat._tables import Table, labels_of, new_table, values_of
from rcompat._types import Adjustment, Alternative, TableLike

if TYPE_CHECKING:
    from rcompat._r.rstatix import result
else:
    result = OnDemand("rcompat._r.rstatix.result")

MAKERS["ResultFrame"] = lambda *state: result.ResultFrame(*state)

# The tests of so many groups take about a minute and a gigabyte.
_MOST_GROUPS = 1000
_LEVELS, _MARKS = (1e-4, 1e-3, 0.01, 0.05), ("****", "***", "**", "*", "ns")


def _three_digits(p: float) -> float:
    """R's signif(p, 3), which rounds the scaled number, and so takes 0.1335 for a tie."""
    if p < 1e-300:
        return float(f"{p:.2e}")
    power = 2 - math.floor(math.log10(p))
    # Observed in R: the power of ten has the rounding of repeated squaring, which decides ties.
    squares = accumulate(range(8), lambda square, _: square * square, initial=10.0)
    scale = math.prod(square for bit, square in enumerate(squares) if power >> bit & 1)
    return round(p * scale) / scale


def groups_in_rows(table: Table) -> Table:
    if table.ndim != 2 or min(table.shape) != 2:
        raise ValueError(
            "xtab must have two columns and a row for each group, or two rows and a column for "
            f"each, not {shape_text(table)}"
        )
    return table if table.shape[1] == 2 else table.T


def _details(tests: list[HTest], p_values: list[float]) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = {"estimate": [float(test["estimate"]) for test in tests]}
    columns["p"] = p_values
    if tests[0].conf_int is not None:
        for side, key in enumerate(("conf.low", "conf.high")):
            columns[key] = [test["conf.int"][side] for test in tests]
    columns["method"] = ["Fisher's Exact test"] * len(tests)
    return columns | {"alternative": [test.alternative for test in tests]}


@r_function("rstatix::pairwise_fisher_test")
def pairwise_fisher_test(
    xtab: TableLike,
    p_adjust_method: Adjustment = "holm",
    detailed: bool = False,
    *,
    workspace: float = 200000,
    alternative: Alternative = "two.sided",
    conf_int: bool = True,
    conf_level: float = 0.95,
    simulate_p_value: bool = False,
    B: float = 2000,
    or_: float = 1,
    quirks: bool = True,
) -> result.ResultFrame:
    """rstatix's `pairwise_fisher_test`: Fisher's exact test of each pair of groups.

    Args:
        xtab: A table with two columns and a row for each group, or with two rows and a column for
            each group. The groups of a 2×2 table are its rows.
        p_adjust_method: The adjustment for multiple tests, as in `p_adjust`.
        detailed: Add each pair's odds ratio with its limits.
        workspace: As in `fisher_test`, where a 2×2 table has no use for it.
        alternative: "two.sided", "less" or "greater".
        conf_int: With `detailed`, give the confidence limits.
        conf_level: Their level.
        simulate_p_value: As in `fisher_test`, where a 2×2 table has no use for it.
        B: Likewise.
        or_: The odds ratio under the null hypothesis.
        quirks: True rounds the p-values to three digits before and after their adjustment, as
            rstatix does, and gives R's odds ratios. False keeps all digits.

    Returns:
        A pandas DataFrame with the columns group1, group2, n, p, p.adj and p.adj.signif; and with
        `detailed` also estimate, conf.low, conf.high, method and alternative. It has `to_r`, and
        `verify` takes it.

    Examples:
        >>> pairwise_fisher_test({"a": [50, 56], "b": [100, 13], "c": [139, 17]})["p.adj"].tolist()
        [4.78e-11, 3.66e-13, 1.0]
    """
    method = _arguments.choice(p_adjust_method, "p_adjust_method", METHODS)
    detailed, quirks = _arguments.flag(detailed, "detailed"), _arguments.flag(quirks, "quirks")
    conf_int = _arguments.flag(conf_int, "conf_int")
    table = read_counts(xtab, "xtab", symmetric=True)
    groups = groups_in_rows(table)
    if len(groups) > _MOST_GROUPS:
        raise ValueError(
            f"xtab has {len(groups):,} groups, which make {math.comb(len(groups), 2):,} tests; the "
            f"limit is {_MOST_GROUPS:,} groups. Merge some, or give the pairs that you need to "
            "batch.fisher_test"
        )
    labels = labels_of(groups)[0] or [f"row{row + 1}" for row in range(len(groups))]
    whole, sizes = values_of(rounded_counts(groups, "xtab")), values_of(groups).sum(axis=1).tolist()
    pairs = list(combinations(range(len(groups)), 2))
    options: dict[str, Any] = {"alternative": alternative, "conf_level": conf_level, "or_": or_}
    unused: dict[str, Any] = {"workspace": workspace, "simulate_p_value": simulate_p_value, "B": B}
    # An odds ratio that is not shown needs no limits, and no warning that R's is far off.
    wanted: dict[str, Any] = {"conf_int": conf_int and detailed, "quirks": quirks and detailed}
    with one_quirk_warning():
        tests = [
            fisher_test(new_table(whole[list(pair)]), data_name="x", **options, **unused, **wanted)
            for pair in pairs
        ]
    rounded = _three_digits if quirks else float
    p_values = [rounded(test.p_value) for test in tests]
    adjusted = multiplicity.adjusted(np.array(p_values), method).tolist()
    columns = {
        "group1": [labels[first] for first, _ in pairs],
        "group2": [labels[second] for _, second in pairs],
        "n": [sizes[first] + sizes[second] for first, second in pairs],
        **(_details(tests, p_values) if detailed else {"p": p_values}),
        "p.adj": list(map(rounded, adjusted)),
        "p.adj.signif": [_MARKS[bisect_left(_LEVELS, p)] for p in adjusted],
    }
    checked = {name: tests[0]._call.arguments[name] for name in options}
    arguments = {"xtab": table, "p_adjust_method": method, "detailed": detailed, **checked}
    arguments |= {"conf_int": conf_int, "quirks": quirks}
    call = Call("pairwise_fisher_test", arguments, None, current())
    return result.ResultFrame(columns, call)
