"""The functions that epitools has for each method of riskratio."""

from rcompat import _arguments
from rcompat._calls import Call, r_function
from rcompat._r.epitools.bootstrap import MOST_REPLICATES
from rcompat._r.epitools.exposure_levels import read_study
from rcompat._r.epitools.ratio_result import RatioResult
from rcompat._r.epitools.riskratio import DEFAULT_REPLICATES, risk_ratios
from rcompat._types import Reversal, TableLike, VectorLike


@r_function("epitools::riskratio.wald")
def riskratio_wald(
    x: TableLike,
    y: VectorLike | None = None,
    conf_level: float = 0.95,
    rev: Reversal = "neither",
    correction: bool = False,
    verbose: bool = False,
    *,
    quirks: bool = True,
) -> RatioResult:
    """epitools' `riskratio.wald`: the sample risk ratio, with normal limits.

    Args:
        x: A table with the reference row and the non-cases first; or each subject's exposure.
        y: Each subject's outcome.
        conf_level: The level of the limits.
        rev: What to reverse first: "neither", "rows", "columns" or "both".
        correction: Apply Yates's correction to the chi-squared test.
        verbose: Add the further fields that `riskratio` describes.
        quirks: True gives R's numbers, and False the right ones.

    Returns:
        The same as `riskratio` with `method="wald"`.

    Examples:
        >>> round(riskratio_wald([[666, 104], [109, 96]]).measure[1, "estimate"], 2)
        3.47
    """
    study = read_study(x, y, conf_level, rev, correction, verbose, quirks)
    return risk_ratios(study, "wald", Call("riskratio_wald", study.arguments()))


@r_function("epitools::riskratio.small")
def riskratio_small(
    x: TableLike,
    y: VectorLike | None = None,
    conf_level: float = 0.95,
    rev: Reversal = "neither",
    correction: bool = False,
    verbose: bool = False,
    *,
    quirks: bool = True,
) -> RatioResult:
    """epitools' `riskratio.small`: the risk ratio adjusted for small samples.

    Args:
        x: A table with the reference row and the non-cases first; or each subject's exposure.
        y: Each subject's outcome.
        conf_level: The level of the limits.
        rev: What to reverse first: "neither", "rows", "columns" or "both".
        correction: Apply Yates's correction to the chi-squared test.
        verbose: Add the further fields that `riskratio` describes.
        quirks: True gives R's numbers, and False the right ones.

    Returns:
        The same as `riskratio` with `method="small"`.

    Examples:
        >>> round(riskratio_small([[666, 104], [109, 96]]).measure[1, "estimate"], 2)
        3.44
    """
    study = read_study(x, y, conf_level, rev, correction, verbose, quirks)
    return risk_ratios(study, "small", Call("riskratio_small", study.arguments()))


@r_function("epitools::riskratio.boot")
def riskratio_boot(
    x: TableLike,
    y: VectorLike | None = None,
    conf_level: float = 0.95,
    rev: Reversal = "neither",
    correction: bool = False,
    verbose: bool = False,
    replicates: float = DEFAULT_REPLICATES,
    *,
    quirks: bool = True,
) -> RatioResult:
    """epitools' `riskratio.boot`: the sample risk ratio, with bootstrap limits.

    Args:
        x: A table with the reference row and the non-cases first; or each subject's exposure.
        y: Each subject's outcome.
        conf_level: The level of the limits.
        rev: What to reverse first: "neither", "rows", "columns" or "both".
        correction: Apply Yates's correction to the chi-squared test.
        verbose: Add the further fields that `riskratio` describes.
        replicates: The number of resamples, up to 10 million.
        quirks: True gives R's numbers, and False the right ones.

    Returns:
        The same as `riskratio` with `method="boot"`.

    Examples:
        >>> round(riskratio_boot([[666, 104], [109, 96]]).measure[1, "estimate"], 2)
        3.47
    """
    count = _arguments.whole_number(replicates, "replicates", 1, MOST_REPLICATES)
    study = read_study(x, y, conf_level, rev, correction, verbose, quirks)
    return risk_ratios(
        study,
        "boot",
        Call("riskratio_boot", study.arguments() | {"replicates": float(count)}),
        count,
    )
