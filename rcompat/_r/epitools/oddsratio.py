"""epitools' oddsratio."""

from functools import partial
from typing import Literal

from rcompat import _arguments
from rcompat._calls import Call, r_function
from rcompat._numerics.conditional import fisher
from rcompat._r.epitools import median_unbiased, normal_limits
from rcompat._r.epitools.exposure_levels import Study, read_study
from rcompat._r.epitools.normal_limits import Interval
from rcompat._r.epitools.ratio_result import Method, RatioResult
from rcompat._r.epitools.report import report
from rcompat._types import (
    Reversal,
    TableLike,
    VectorLike,
)
from rcompat._warnings import InputWarning, warn

_METHODS = {
    "midp": Method("median-unbiased estimate & mid-p exact CI", "midp.exact"),
    "fisher": Method("Conditional MLE & exact CI from 'fisher.test'", "fisher.exact"),
    "wald": Method("Unconditional MLE & normal approximation (Wald) CI"),
    "small": Method("small sample-adjusted UMLE & normal approx (Wald) CI"),
}


def _median_unbiased(study: Study, search: tuple[float, float], quirks: bool) -> list[Interval]:
    roots = partial(median_unbiased.roots_as_r, search=search) if quirks else median_unbiased.roots
    return [roots(*cells, study.conf_level) for cells in study.whole_cells()]


def _conditional(study: Study, quirks: bool) -> list[Interval]:
    if study.table.shape[1] > 2:
        raise ValueError(
            f'x must have 2 columns for method="fisher", not {study.table.shape[1]}; '
            "each exposure level should be a row"
        )
    return [
        (
            fisher.estimate(*cells, quirks),
            *fisher.limits(*cells, study.conf_level, fisher.TWO_SIDED, quirks),
        )
        for cells in study.whole_cells()
    ]


def _small_sample(study: Study) -> list[Interval]:
    rows = normal_limits.intervals(normal_limits.small_odds_ratio, study)
    if not any(estimate for estimate, _, _ in rows):
        warn(
            InputWarning,
            "a zero cell makes every odds ratio 0. The small-sample adjustment is meant for odds "
            "ratios above 1: do not invert this one, but turn the table with rev=",
        )
    if study.quirks:
        return rows
    # The estimate and the limits are adjusted differently, so the first can fall below them.
    return [(estimate, min(lower, estimate), upper) for estimate, lower, upper in rows]


def odds_ratios(
    study: Study, method: str, call: Call, search: tuple[float, float] = median_unbiased.SEARCH
) -> RatioResult:
    """The result of one method. `search` is where R looks for the mid-P roots."""
    finish = partial(report, study, call, "odds ratio", _METHODS[method])
    if method == "wald":
        return finish(normal_limits.intervals(normal_limits.odds_ratio, study))
    if method == "small":
        return finish(_small_sample(study))
    exact = (
        partial(_median_unbiased, study, search)
        if method == "midp"
        else partial(_conditional, study)
    )
    return finish(exact(study.quirks), partial(exact, False))


@r_function("epitools::oddsratio")
def oddsratio(
    x: TableLike,
    y: VectorLike | None = None,
    method: Literal["midp", "fisher", "wald", "small"] = "midp",
    conf_level: float = 0.95,
    rev: Reversal = "neither",
    correction: bool = False,
    verbose: bool = False,
    *,
    quirks: bool = True,
) -> RatioResult:
    """epitools' `oddsratio`: the odds ratio of each exposure level against the first.

    The reference row and the non-case column come first: the reverse of `epi_2by2`.

    Args:
        x: A table with one row for each level and the columns (non-cases, cases); its counts
            in row order; or, with `y`, each subject's exposure.
        y: Each subject's outcome.
        method: "midp" for the median-unbiased estimate with mid-P limits, "fisher" for the
            conditional estimate with exact limits, "wald" for the sample odds ratio with normal
            limits, or "small" for that with a small-sample adjustment.
        conf_level: The level of the limits.
        rev: What to reverse first: "neither", "rows", "columns" or "both".
        correction: Apply Yates's correction to the chi-squared test.
        verbose: Add the fields `x`, `p_exposed`, `p_outcome` and `conf_level`.
        quirks: True gives R's numbers: "midp" and "fisher" roots found to about four decimals,
            and mid-P p-values that are 0 below 1e-16. False gives the right ones.

    Returns:
        The tables `data`, `measure` (each row's estimate and limits) and `p_value`, and
        `correction`.

    Examples:
        >>> res = oddsratio([[666, 104], [109, 96]], method="wald", conf_level=0.9)
        >>> [round(value, 2) for value in res.measure[1]]
        [5.64, 4.23, 7.52]

    References:
        Rothman and Greenland (1998), Modern Epidemiology, chapter 14. Lancaster (1961), Journal
        of the American Statistical Association 56, 223–234. Jewell (1986), Biometrics 42, 351–358.
    """
    method = _arguments.choice(method, "method", tuple(_METHODS))
    study = read_study(x, y, conf_level, rev, correction, verbose, quirks)
    return odds_ratios(study, method, Call("oddsratio", study.arguments() | {"method": method}))
