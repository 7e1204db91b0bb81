"""epitools' riskratio."""

from rcompat import _options
from rcompat._epitools import bootstrap, wald
from rcompat._epitools.report import report
from rcompat._epitools.result import Method, RatioResult
from rcompat._epitools.study import read_study
from rcompat._rcode.call import Call
from rcompat._spelling import checks_keywords
from rcompat._warnings import InputWarning, warn

_METHODS = {
    "wald": Method("Unconditional MLE & normal approximation (Wald) CI"),
    "small": Method("small sample-adjusted UMLE & normal approx (Wald) CI"),
    "boot": Method("Unconditional MLE & bootstrap CI"),
}
_DEFAULT_REPLICATES = 5000


@checks_keywords
def riskratio(
    x: object,
    y: object = None,
    method: str = "wald",
    conf_level: float = 0.95,
    rev: str = "neither",
    correction: bool = False,
    verbose: bool = False,
    replicates: float = _DEFAULT_REPLICATES,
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

    Examples:
        >>> res = riskratio([[17, 122], [31, 109]], rev="both")
        >>> [round(value, 3) for value in res.measure[1]]
        [0.552, 0.321, 0.951]

    References:
        Katz, Baptista, Azen and Pike (1978), Biometrics 34, 469–474. Jewell (1986), Biometrics
        42, 351–358. Efron and Tibshirani (1993), An Introduction to the Bootstrap, chapter 13.
    """
    method = _options.choice(method, "method", tuple(_METHODS))
    replicates = _options.whole_number(replicates, "replicates", 1, bootstrap.MOST_REPLICATES)
    study = read_study(x, y, conf_level, rev, correction, verbose, quirks)
    arguments = study.arguments() | {"method": method}
    if method == "boot":
        rows, stream = bootstrap.intervals(study, replicates)
        call = Call("riskratio", arguments | {"replicates": float(replicates)}, stream)
        return report(study, call, _METHODS[method], rows)
    if replicates != _DEFAULT_REPLICATES:
        warn(InputWarning, 'replicates is ignored, as in R, without method="boot"')
    rows = wald.intervals(wald.risk_ratio if method == "wald" else wald.small_risk_ratio, study)
    return report(study, Call("riskratio", arguments), _METHODS[method], rows)
