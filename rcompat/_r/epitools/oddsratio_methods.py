"""The functions that epitools has for each method of oddsratio."""

from collections.abc import Sequence

from rcompat import _arguments
from rcompat._calls import Call, r_function
from rcompat._r.epitools.exposure_levels import read_study
from rcompat._r.epitools.median_unbiased import SEARCH
from rcompat._r.epitools.oddsratio import odds_ratios
from rcompat._r.epitools.ratio_result import RatioResult
from rcompat._types import Reversal, TableLike, VectorLike


def _read_interval(interval: Sequence[float]) -> tuple[float, float]:
    if not hasattr(interval, "__len__") or len(interval) != 2:
        raise ValueError(f"interval must be two numbers, not {_arguments.shown(interval)}")
    low, high = sorted(_arguments.number(end, "interval", 0, 1e300) for end in interval)
    return low, high


@r_function("epitools::oddsratio.wald")
def oddsratio_wald(
    x: TableLike,
    y: VectorLike | None = None,
    conf_level: float = 0.95,
    rev: Reversal = "neither",
    correction: bool = False,
    verbose: bool = False,
    *,
    quirks: bool = True,
) -> RatioResult:
    """epitools' `oddsratio.wald`: the sample odds ratio, with normal limits.

    Args:
        x: A table with the reference row and the non-cases first; or each subject's exposure.
        y: Each subject's outcome.
        conf_level: The level of the limits.
        rev: What to reverse first: "neither", "rows", "columns" or "both".
        correction: Apply Yates's correction to the chi-squared test.
        verbose: Add the further fields that `oddsratio` describes.
        quirks: True gives R's numbers, and False the right ones.

    Returns:
        The same as `oddsratio` with `method="wald"`.

    Examples:
        >>> round(oddsratio_wald([[666, 104], [109, 96]]).measure[1, "estimate"], 2)
        5.64
    """
    study = read_study(x, y, conf_level, rev, correction, verbose, quirks)
    return odds_ratios(study, "wald", Call("oddsratio_wald", study.arguments()))


@r_function("epitools::oddsratio.midp")
def oddsratio_midp(
    x: TableLike,
    y: VectorLike | None = None,
    conf_level: float = 0.95,
    rev: Reversal = "neither",
    correction: bool = False,
    verbose: bool = False,
    interval: Sequence[float] = SEARCH,
    *,
    quirks: bool = True,
) -> RatioResult:
    """epitools' `oddsratio.midp`: the median-unbiased odds ratio, with mid-P limits.

    Args:
        x: A table with the reference row and the non-cases first; or each subject's exposure.
        y: Each subject's outcome.
        conf_level: The level of the limits.
        rev: What to reverse first: "neither", "rows", "columns" or "both".
        correction: Apply Yates's correction to the chi-squared test.
        verbose: Add the further fields that `oddsratio` describes.
        interval: Where R searches for the roots. One that lies outside is found all the same.
        quirks: True gives R's numbers, and False the right ones.

    Returns:
        The same as `oddsratio` with `method="midp"`.

    Examples:
        >>> round(oddsratio_midp([[666, 104], [109, 96]]).measure[1, "estimate"], 2)
        5.62
    """
    search = _read_interval(interval)
    study = read_study(x, y, conf_level, rev, correction, verbose, quirks)
    return odds_ratios(
        study, "midp", Call("oddsratio_midp", study.arguments() | {"interval": search}), search
    )


@r_function("epitools::oddsratio.fisher")
def oddsratio_fisher(
    x: TableLike,
    y: VectorLike | None = None,
    conf_level: float = 0.95,
    rev: Reversal = "neither",
    correction: bool = False,
    verbose: bool = False,
    *,
    quirks: bool = True,
) -> RatioResult:
    """epitools' `oddsratio.fisher`: the conditional odds ratio, with exact limits.

    Args:
        x: A table with the reference row and the non-cases first; or each subject's exposure.
        y: Each subject's outcome.
        conf_level: The level of the limits.
        rev: What to reverse first: "neither", "rows", "columns" or "both".
        correction: Apply Yates's correction to the chi-squared test.
        verbose: Add the further fields that `oddsratio` describes.
        quirks: True gives R's numbers, and False the right ones.

    Returns:
        The same as `oddsratio` with `method="fisher"`.

    Examples:
        >>> round(oddsratio_fisher([[666, 104], [109, 96]]).measure[1, "estimate"], 2)
        5.63
    """
    study = read_study(x, y, conf_level, rev, correction, verbose, quirks)
    return odds_ratios(study, "fisher", Call("oddsratio_fisher", study.arguments()))


@r_function("epitools::oddsratio.small")
def oddsratio_small(
    x: TableLike,
    y: VectorLike | None = None,
    conf_level: float = 0.95,
    rev: Reversal = "neither",
    correction: bool = False,
    verbose: bool = False,
    *,
    quirks: bool = True,
) -> RatioResult:
    """epitools' `oddsratio.small`: the odds ratio adjusted for small samples.

    Args:
        x: A table with the reference row and the non-cases first; or each subject's exposure.
        y: Each subject's outcome.
        conf_level: The level of the limits.
        rev: What to reverse first: "neither", "rows", "columns" or "both".
        correction: Apply Yates's correction to the chi-squared test.
        verbose: Add the further fields that `oddsratio` describes.
        quirks: True gives R's numbers, and False the right ones.

    Returns:
        The same as `oddsratio` with `method="small"`.

    Examples:
        >>> round(oddsratio_small([[666, 104], [109, 96]]).measure[1, "estimate"], 2)
        5.54
    """
    study = read_study(x, y, conf_level, rev, correction, verbose, quirks)
    return odds_ratios(study, "small", Call("oddsratio_small", study.arguments()))
