"""R's chisq.test."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, data_label, r_function
from rcompat._input.doubts.empty_lines import warn_of_empty_lines
from rcompat._input.doubts.pairing import pair_vectors
from rcompat._input.doubts.wrong_test import warn_of_single_line
from rcompat._input.shapes.fit import observed_counts, read_probabilities
from rcompat._input.shapes.two_way import read_table_or_pair
from rcompat._lazy import mpl
from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import chi_squared
from rcompat._numerics.sampling.twister import Stream
from rcompat._numerics.sums import array_sum
from rcompat._r.stats.parts.replicates import method_suffix, read_replicates
from rcompat._results import Deferred, HTest, Number
from rcompat._tables import Table, labels_of, new_table, titles_of, values_of, with_values
from rcompat._text.numbers import NA
from rcompat._types import TableLike, VectorLike
from rcompat._warnings import InputWarning, RWarning, warn

_DEFAULT_REPLICATES = 2000


class ChisqTest(HTest):
    """The result of `chisq_test`."""

    statistic: Number
    parameter: Number
    observed: Table
    expected: Table
    residuals: Table
    stdres: Table

    def plot(self, ax: "mpl.Axes | None" = None) -> "mpl.Axes":
        """A mosaic of the observed counts, shaded by the Pearson residuals."""
        from rcompat._plots.mosaic import mosaic

        table = self.observed
        return mosaic(
            np.asarray(table), labels_of(table), titles_of(table), ax, np.asarray(self.residuals)
        )


@dataclass(slots=True)
class _Fit:
    """A model of the counts. The arrays are computed only if someone reads them."""

    method: str
    statistic: float
    df: int
    least_expected: float
    expected: Callable[[], Floats]
    variances: Callable[[], Floats]


def _independence(counts: Floats, correct: bool) -> _Fit:
    method = "Pearson's Chi-squared test"
    rows, columns = counts.shape
    if rows == columns == 2:
        (a, b), (c, d) = counts.tolist()
        statistic, yates, least = chi_squared.pearson_2x2(a, b, c, d, correct)
        if yates > 0:
            method += " with Yates' continuity correction"
    else:
        expected = chi_squared.expected_counts(counts)
        statistic, least = chi_squared.pearson(counts, expected), expected.min()
    return _Fit(
        method,
        statistic,
        (rows - 1) * (columns - 1),
        least,
        lambda: chi_squared.expected_counts(counts),
        lambda: chi_squared.residual_variances(counts),
    )


def _goodness_of_fit(counts: Floats, p: Floats) -> _Fit:
    expected = array_sum(counts) * p
    return _Fit(
        "Chi-squared test for given probabilities",
        chi_squared.pearson(counts, expected),
        len(counts) - 1,
        expected.min(),
        lambda: expected,
        lambda: expected * (1 - p),
    )


@dataclass(slots=True)
class _Verdict:
    """A p-value and how it was reached."""

    method: str
    df: float
    p_value: float
    stream: Stream | None = None


def _asymptotic(fit: _Fit) -> _Verdict:
    if fit.least_expected < 5:
        warn(RWarning, "Chi-squared approximation may be incorrect")
    return _Verdict(fit.method, fit.df, chi_squared.upper_tail(fit.statistic, fit.df))


def _simulated(fit: _Fit, counts: Floats, p: Table | None, B: int) -> _Verdict:
    from rcompat._r.stats.parts.simulated_chisq import simulated_fit, simulated_independence

    if p is not None:
        p_value, stream = simulated_fit(counts, values_of(p), fit.statistic, B)
    elif counts.any(axis=0).all() and counts.any(axis=1).all():
        p_value, stream = simulated_independence(counts, fit.expected(), fit.statistic, B)
    else:
        warn(RWarning, "cannot compute simulated p-value with zero marginals")
        return _asymptotic(fit)
    return _Verdict(fit.method + method_suffix(B), NA, p_value, stream)


def _expected(observed: Table, fit: _Fit) -> Table:
    names = titles_of(observed) if observed.ndim == 2 else None
    return new_table(fit.expected(), labels_of(observed), names)


def _residuals(observed: Table, fit: _Fit) -> Table:
    expected = fit.expected()
    return with_values(observed, chi_squared.standardised(values_of(observed), expected, expected))


def _standardised(observed: Table, fit: _Fit, p: Table | None) -> Table:
    # R's arithmetic passes the names of p on to stdres when x has none.
    named = p if p is not None and labels_of(observed) == (None,) else observed
    return with_values(
        named, chi_squared.standardised(values_of(observed), fit.expected(), fit.variances())
    )


@r_function("stats::chisq.test")
def chisq_test(
    x: TableLike,
    y: VectorLike | None = None,
    correct: bool = True,
    p: VectorLike | None = None,
    rescale_p: bool = False,
    simulate_p_value: bool = False,
    B: float = _DEFAULT_REPLICATES,
    *,
    data_name: str | None = None,
) -> ChisqTest:
    """R's `chisq.test`: Pearson's test of independence, or of goodness of fit.

    Args:
        x: A two-way table of counts; a vector of counts, for goodness of fit; or, with `y`,
            one observation for each subject.
        y: A second vector of observations, to cross-tabulate with `x`.
        correct: Apply Yates's continuity correction to a 2×2 table.
        p: The probabilities for goodness of fit. They are equal by default.
        rescale_p: Divide `p` by its sum.
        simulate_p_value: Estimate the p-value from `B` random tables with the same margins,
            or for goodness of fit from `B` random samples. There is then no continuity
            correction. After `set_seed`, the p-value is R's.
        B: The number of random tables or samples.
        data_name: The text after `data:`. By default, the source text of the arguments.

    Returns:
        A test with `statistic`, `parameter` (the degrees of freedom), `p_value`, `method` and
        `data_name`, and the tables `observed`, `expected`, `residuals` and `stdres`.

    Examples:
        >>> round(chisq_test([[33, 1667], [27, 2273]], correct=False).p_value, 5)
        0.04844

    References:
        Pearson (1900), Philosophical Magazine 50, 157–175. Yates (1934), Supplement to the
        Journal of the Royal Statistical Society 1, 217–235. Hope (1968), Journal of the Royal
        Statistical Society B 30, 582–598.
    """
    texts = argument_texts(chisq_test, "x", "y")
    correct = _arguments.flag(correct, "correct")
    rescale_p = _arguments.flag(rescale_p, "rescale_p")
    simulate = _arguments.flag(simulate_p_value, "simulate_p_value")
    B = _DEFAULT_REPLICATES if B is _DEFAULT_REPLICATES else read_replicates(B)
    table, paired = read_table_or_pair(x, y, keep_unused=False)
    observed = observed_counts(table, texts if paired else None)
    counts = values_of(observed).astype(np.float64, copy=False)
    arguments: dict[str, object] = {"x": observed, "correct": correct}
    probabilities = None
    if counts.ndim == 2:
        if p is not None:
            warn(InputWarning, "p is ignored, as in R, because the data are a two-way table")
        fit = _independence(counts, correct and not simulate)
    else:
        arguments["p"] = probabilities = read_probabilities(p, len(counts), rescale_p)
        pair_vectors(x, p, "p", probabilities)
        if p is None:
            warn_of_single_line(table)
        fit = _goodness_of_fit(counts, values_of(probabilities))
    if simulate:
        arguments |= {"simulate_p_value": True, "B": B}
    elif B != _DEFAULT_REPLICATES:
        warn(InputWarning, "B is ignored, as in R, without simulate_p_value=True")
    verdict = _simulated(fit, counts, probabilities, B) if simulate else _asymptotic(fit)
    if fit.least_expected == 0 and counts.ndim == 2:
        warn_of_empty_lines(observed, "the statistic is NaN")
    fields = {
        "statistic": Number(fit.statistic, "X-squared"),
        "parameter": Number(verdict.df, "df"),
        "p.value": verdict.p_value,
        "method": verdict.method,
        "data.name": data_label(data_name, texts, paired),
        "observed": observed,
        "expected": Deferred(lambda: _expected(observed, fit)),
        "residuals": Deferred(lambda: _residuals(observed, fit)),
        "stdres": Deferred(lambda: _standardised(observed, fit, probabilities)),
    }
    return ChisqTest(fields, Call("chisq_test", arguments, verdict.stream))
