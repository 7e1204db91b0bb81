"""epitools' rateratio, and its functions for each method."""

from typing import Literal

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, r_function
from rcompat._r.epitools.person_time import read_rates
from rcompat._r.epitools.rate_report import METHODS, rate_ratios
from rcompat._r.epitools.ratio_result import RatioResult
from rcompat._types import Reversal, TableLike, VectorLike


@r_function("epitools::rateratio")
def rateratio(
    x: TableLike,
    y: VectorLike | None = None,
    method: Literal["midp", "wald"] = "midp",
    conf_level: float = 0.95,
    rev: Reversal = "neither",
    verbose: bool = False,
    *,
    quirks: bool = True,
) -> RatioResult:
    """epitools' `rateratio`: the incidence rate of each exposure level against that of the first.

    Args:
        x: A table with one row for each level and the columns (cases, person-time); one vector
            of all the cases and then all the person-times; or, with `y`, the cases.
        y: The person-time of each level.
        method: "midp" for the median-unbiased estimate with mid-P limits, or "wald" for the ratio
            of the rates with normal limits.
        conf_level: The level of the limits.
        rev: What to reverse first: "neither", "rows", "columns" or "both".
        verbose: Add the fields `x` and `conf_level`.
        quirks: True gives R's numbers: mid-P roots found to about four decimals, and p-values
            that may be 0 below 1e-16. False gives the right ones.

    Returns:
        The tables `data`, `measure` (each row's estimate and limits) and `p_value`.

    Examples:
        >>> res = rateratio([15, 41], [19017, 28010], method="wald")
        >>> [round(value, 2) for value in res.measure[1]]
        [1.86, 1.03, 3.35]

    References:
        Rothman and Greenland (1998), Modern Epidemiology, chapter 14.
    """
    method = _arguments.choice(method, "method", tuple(METHODS))
    rates = read_rates(x, y, argument_texts(rateratio, "x", "y"), conf_level, rev, verbose, quirks)
    return rate_ratios(rates, method, Call("rateratio", rates.arguments() | {"method": method}))


@r_function("epitools::rateratio.wald")
def rateratio_wald(
    x: TableLike,
    y: VectorLike | None = None,
    conf_level: float = 0.95,
    rev: Reversal = "neither",
    verbose: bool = False,
    *,
    quirks: bool = True,
) -> RatioResult:
    """epitools' `rateratio.wald`: the ratio of the rates, with normal limits.

    Args:
        x: The cases and person-time of each level, the reference first; or, with `y`, the cases.
        y: The person-time of each level.
        conf_level: The level of the limits.
        rev: What to reverse first: "neither", "rows", "columns" or "both".
        verbose: Add the further fields that `rateratio` describes.
        quirks: True gives R's numbers, and False the right ones.

    Returns:
        The same as `rateratio` with `method="wald"`.

    Examples:
        >>> round(rateratio_wald([15, 41], [19017, 28010]).measure[1, "estimate"], 2)
        1.86
    """
    texts = argument_texts(rateratio_wald, "x", "y")
    rates = read_rates(x, y, texts, conf_level, rev, verbose, quirks)
    return rate_ratios(rates, "wald", Call("rateratio_wald", rates.arguments()))


@r_function("epitools::rateratio.midp")
def rateratio_midp(
    x: TableLike,
    y: VectorLike | None = None,
    conf_level: float = 0.95,
    rev: Reversal = "neither",
    verbose: bool = False,
    *,
    quirks: bool = True,
) -> RatioResult:
    """epitools' `rateratio.midp`: the median-unbiased rate ratio, with mid-P limits.

    Args:
        x: The cases and person-time of each level, the reference first; or, with `y`, the cases.
        y: The person-time of each level.
        conf_level: The level of the limits.
        rev: What to reverse first: "neither", "rows", "columns" or "both".
        verbose: Add the further fields that `rateratio` describes.
        quirks: True gives R's numbers, and False the right ones.

    Returns:
        The same as `rateratio` with `method="midp"`.

    Examples:
        >>> round(rateratio_midp([15, 41], [19017, 28010]).measure[1, "estimate"], 2)
        1.84
    """
    texts = argument_texts(rateratio_midp, "x", "y")
    rates = read_rates(x, y, texts, conf_level, rev, verbose, quirks)
    return rate_ratios(rates, "midp", Call("rateratio_midp", rates.arguments()))
