"""R's p.adjust."""

from typing import get_args, overload

import numpy as np

from rcompat import _arguments
from rcompat._adapters.doubles import LARGEST_COUNT, cell_name, is_single
from rcompat._calls import r_function
from rcompat._input.shapes.groups import read_values
from rcompat._numerics import multiplicity
from rcompat._tables import Table, labels_of, new_table, values_of, with_values
from rcompat._text.numbers import NA
from rcompat._types import (
    Adjustment,
    Numbers,
)

METHODS: tuple[Adjustment, ...] = get_args(Adjustment)
#: R's `p.adjust.methods`: the names that `p_adjust` takes as its `method`.
p_adjust_methods = METHODS


def _read_p_values(p: object) -> Table:
    """As a vector, by columns. Python has one missing value, which prints as R's NA."""
    table = read_values(p, "p")
    values = values_of(table)
    if (wrong := np.argwhere((values < 0) | (values > 1))).size:
        index = tuple(wrong[0])
        raise ValueError(f"{cell_name('p', index)} is {values[index]:g}: a p-value is from 0 to 1")
    vector = np.where(np.isnan(values), NA, values).ravel(order="F")
    return new_table(vector, labels_of(table) if table.ndim == 1 else None)


def _number_of_tests(n: object, known: int, method: str) -> float:
    count = _arguments.number(n, "n", 0, LARGEST_COUNT)
    if count < known:
        raise ValueError(f"n must be at least the number of p-values, {known}, not {count:g}")
    if method == "hommel" and not count.is_integer():
        raise ValueError(f"n must be a whole number for Hommel's method, not {count:g}")
    return count


@overload
def p_adjust(p: float, method: Adjustment = ..., n: float | None = ...) -> float: ...  # type: ignore[overload-overlap]
@overload
def p_adjust(p: Numbers, method: Adjustment = ..., n: float | None = ...) -> Table: ...


@r_function("stats::p.adjust")
def p_adjust(p: Numbers, method: Adjustment = "holm", n: float | None = None) -> Table | float:
    """R's `p.adjust`: p-values adjusted for multiple tests, in their order and with their names.

    Args:
        p: The p-values. Missing ones stay missing. A single number gives a single number.
        method: "holm", "hochberg", "hommel" or "bonferroni" for the family-wise error rate;
            "BH" (or "fdr") or "BY" for the false discovery rate; or "none".
        n: The number of tests; by default, that of the p-values that are not missing.

    Returns:
        The adjusted p-values, as a vector or a single number.

    Examples:
        >>> p_adjust([0.01, 0.02, 0.04], "BH")
        [1] 0.03 0.03 0.04

    References:
        Holm (1979), Scandinavian Journal of Statistics 6, 65–70. Hochberg (1988), Biometrika 75,
        800–802. Hommel (1988), Biometrika 75, 383–386. Benjamini and Hochberg (1995), Journal of
        the Royal Statistical Society B 57, 289–300. Benjamini and Yekutieli (2001), Annals of
        Statistics 29, 1165–1188.
    """
    method = _arguments.choice(method, "method", METHODS)
    vector = _read_p_values(p)
    if n is not None:
        n = _number_of_tests(n, int(np.count_nonzero(~np.isnan(values_of(vector)))), method)
    values = multiplicity.adjusted(values_of(vector), method, n)
    return float(values[0]) if len(values) == 1 and is_single(p) else with_values(vector, values)
