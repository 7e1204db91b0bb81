"""epitools' riskratio."""

from typing import Literal

from rcompat import _arguments
from rcompat._calls import Call, r_function
from rcompat._r.epitools import bootstrap, normal_limits
from rcompat._r.epitools.exposure_levels import Study, read_study
from rcompat._r.epitools.ratio_result import Method, RatioResult
from rcompat._r.epitools.report import report
from rcompat._types import (
    Reversal,
    TableLike,
    VectorLike,
)
from rcompat._warnings import InputWarning, warn

_METHODS = {
    "wald": Method("Unconditional MLE & normal approximation (Wald) CI"),
    "small": Method("small sample-adjusted UMLE & normal approx (Wald) CI"),
    "boot": Method("Unconditional MLE & bootstrap CI"),
}
DEFAULT_REPLICATES = 5000


def risk_ratios(
    study: Study, method: str, call: Call, replicates: int = DEFAULT_REPLICATES
) -> RatioResult:
    """The result of one method. The bootstrap adds its place in the random stream to the call."""
    if method == "boot":
        rows, stream = bootstrap.intervals(study, replicates)
        call = call._replace(stream=stream)
    else:
        formula = normal_limits.risk_ratio if method == "wald" else normal_limits.small_risk_ratio
        rows = normal_limits.intervals(formula, study)
    return report(study, call, "risk ratio", _METHODS[method], rows)


@r_function("epitools::riskratio")
def riskratio(
    x: TableLike,
    y: VectorLike | None = None,
    method: Literal["wald", "small", "boot"] = "wald",
    conf_level: float = 0.95,
    rev: Reversal = "neither",
    correction: bool = False,
    verbose: bool = False,
    replicates: float = DEFAULT_REPLICATES,
    *,
    quirks: bool = True,
) -> RatioResult:
    """epitools' `riskratio`: the risk ratio of each exposure level against the first.

    The reference row and the non-case column come first: the reverse of `epi_2by2`.

    Args:
        x: A table with one row for each level and the columns (non-cases, cases); its counts
            in row order; or, with `y`, each subject's exposure.
        y: Each subject's outcome.
        method: "wald" for the sample risk ratio with normal limits, "small" for that with a
            small-sample adjustment, or "boot" for bootstrap limits, which are R's after
            `set_seed`.
        conf_level: The level of the limits.
        rev: What to reverse first: "neither", "rows", "columns" or "both".
        correction: Apply Yates's correction to the chi-squared test.
        verbose: Add the fields `x`, `p_exposed`, `p_outcome`, and `conf_level` or `replicates`.
        replicates: The number of resamples for "boot", up to 10 million.
        quirks: True gives R's mid-P p-values, which are 0 below 1e-16. False gives the right
            ones.

    Returns:
        The tables `data`, `measure` (each row's estimate and limits) and `p_value`, and
        `correction`.

    Examples:
        >>> res = riskratio([[17, 122], [31, 109]], rev="both")
        >>> [round(value, 3) for value in res.measure[1]]
        [0.552, 0.321, 0.951]

    References:
        Katz, Baptista, Azen and Pike (1978), Biometrics 34, 469–474. Jewell (1986), Biometrics
        42, 351–358. Efron and Tibshirani (1993), An Introduction to the Bootstrap, chapter 13.
    """
    method = _arguments.choice(method, "method", tuple(_METHODS))
    replicates = _arguments.whole_number(replicates, "replicates", 1, bootstrap.MOST_REPLICATES)
    study = read_study(x, y, conf_level, rev, correction, verbose, quirks)
    if method != "boot" and replicates != DEFAULT_REPLICATES:
        warn(InputWarning, 'replicates is ignored, as in R, without method="boot"')
    settings = {"replicates": float(replicates)} if method == "boot" else {}
    call = Call("riskratio", study.arguments() | {"method": method} | settings)
    return risk_ratios(study, method, call, replicates)
