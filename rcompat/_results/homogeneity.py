"""What the tests of homogeneity of vcd and DescTools share."""

from typing import Any

from rcompat._numerics.large_sample import chi_squared
from rcompat._results.quirks import quirk_message, warn_of_quirks
from rcompat._results.values import Number


def homogeneity_fields(statistic: float, strata: int, quirks: bool) -> dict[str, Any]:
    """vcd and DescTools take the p-value as 1 less the lower tail, which is 0 below 1e-16."""
    p_value = right = chi_squared.upper_tail(statistic, strata - 1)
    if quirks:
        p_value = 1 - (1 - right)
        warn_of_quirks(quirk_message("the p-value", p_value, right))
    return {
        "statistic": Number(statistic, "X-squared"),
        "parameter": Number(strata - 1, "df"),
        "p.value": p_value,
    }
