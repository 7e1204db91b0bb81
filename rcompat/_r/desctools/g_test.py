"""DescTools' GTest."""

from functools import partial
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, data_label, r_function
from rcompat._input.checks import shape_text
from rcompat._input.doubts.empty_lines import warn_of_empty_lines
from rcompat._input.doubts.pairing import pair_vectors
from rcompat._input.doubts.wrong_test import warn_of_single_line
from rcompat._input.shapes.fit import observed_counts, read_probabilities
from rcompat._input.shapes.two_way import read_table_or_pair
from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import chi_squared, likelihood_ratio
from rcompat._numerics.sums import array_sum
from rcompat._results import HTest, Number, quirk_message, warn_of_quirks
from rcompat._tables import Table, labels_of, new_table, values_of, with_values
from rcompat._text import html
from rcompat._types import TableLike, VectorLike
from rcompat._warnings import InputWarning, warn

Correction: TypeAlias = Literal["none", "williams", "yates"]

_METHOD = "Log likelihood ratio (G-test) "
_VARIANTS = {
    "none": "without correction",
    "williams": "with Williams' correction",
    "yates": "with Yates' correction",
}
# Observed in R: in a test of fit, counts this near to the expected ones are not corrected.
_NEAR = 0.25
# Only below this can 1 less the lower tail be far from the p-value.
_TINY = 1e-14


class GTestResult(HTest):
    """The result of `GTest`.

    Attributes:
        observed: The counts, after Yates's correction if there is one.
        expected: The counts that the null hypothesis expects.
    """

    statistic: Number
    parameter: Number
    observed: Table
    expected: Table

    def _repr_html_(self) -> str:
        lines = (f"data: {self.data_name}", self._figures())
        return html.fragment([html.paragraph(self.method, True), *map(html.paragraph, lines)])


class _Test(NamedTuple):
    observed: Floats
    expected: Floats
    statistic: float
    df: int
    p_value: float


def _half_step(excess: float, as_r: bool) -> float:
    """Yates's change to the first count. R's may carry that count past the expected one."""
    size = 0.5 if as_r else min(0.5, abs(excess))
    return -size if excess > 0 else size


def _of_fit(counts: Floats, p: Floats, correct: Correction, as_r: bool) -> _Test:
    n, df = array_sum(counts), len(counts) - 1
    expected = n * p
    excess = counts[0] - expected[0]
    if correct == "yates" and not (as_r and abs(excess) <= _NEAR):
        counts = counts + _half_step(excess, as_r) * np.array([1, -1])
    statistic = likelihood_ratio.g_statistic(counts, expected)
    if correct == "williams":
        statistic /= likelihood_ratio.williams_of_fit(len(counts), n)
    return _Test(counts, expected, statistic, df, chi_squared.upper_tail(statistic, df))


def _of_independence(counts: Floats, correct: Correction, as_r: bool) -> _Test:
    expected = chi_squared.expected_counts(counts)
    if correct == "yates":
        (a, b), (c, d) = counts.tolist()
        step = _half_step((a * d - b * c) / (a + b + c + d), as_r)
        counts = counts + step * np.array([[1, -1], [-1, 1]])
    statistic = likelihood_ratio.g_statistic(counts, expected)
    tested = counts if as_r or expected.all() else likelihood_ratio.occupied(counts)
    df = (tested.shape[0] - 1) * (tested.shape[1] - 1)
    if df <= 0:
        return _Test(counts, expected, 0.0, 0, 1.0)
    if correct == "williams":
        statistic /= likelihood_ratio.williams_of_independence(tested)
    p_value = chi_squared.upper_tail(statistic, df)
    return _Test(counts, expected, statistic, df, 1 - (1 - p_value) if as_r else p_value)


@r_function("DescTools::GTest")
def GTest(
    x: TableLike,
    y: VectorLike | None = None,
    correct: Correction = "none",
    p: VectorLike | None = None,
    rescale_p: bool = False,
    *,
    data_name: str | None = None,
    quirks: bool = True,
) -> GTestResult:
    """DescTools' `GTest`: the likelihood-ratio test of independence, or of goodness of fit.

    Args:
        x: A two-way table of counts; a vector of counts, for goodness of fit; or, with `y`,
            one observation for each subject.
        y: A second vector of observations, to cross-tabulate with `x`.
        correct: "none", "williams", or "yates" for a 2×2 table or two counts.
        p: The probabilities for goodness of fit. They are equal by default.
        rescale_p: Divide `p` by its sum.
        data_name: The text after `data:`. By default, the source text of the arguments.
        quirks: True gives R's numbers. False leaves out empty rows and columns, stops Yates's
            correction at the expected counts, and gives p-values below 1e-16.

    Returns:
        A test with `statistic`, `parameter` (the degrees of freedom), `p_value`, `method` and
        `data_name`, and the tables `observed` and `expected`.

    Examples:
        >>> res = GTest([[762, 327, 468], [484, 239, 477]])
        >>> round(res.statistic, 3), round(res.parameter)
        (30.017, 2)

    References:
        Wilks (1935), Annals of Mathematical Statistics 6, 190–196. Williams (1976), Biometrika
        63, 33–37. Sokal and Rohlf (2012), Biometry, 4th edition, chapter 17.
    """
    texts = argument_texts(GTest, "x", "y")
    correct = _arguments.choice(correct, "correct", get_args(Correction))
    rescale_p, quirks = _arguments.flag(rescale_p, "rescale_p"), _arguments.flag(quirks, "quirks")
    as_given, paired = read_table_or_pair(x, y, keep_unused=True)
    table = observed_counts(as_given, ("x", "y") if paired else None)
    counts = values_of(table).astype(np.float64)
    if correct == "yates" and set(counts.shape) != {2}:
        raise ValueError(
            f"Yates's correction needs a 2x2 table or two counts, not {shape_text(table)}. "
            'Pass correct="williams"'
        )
    arguments: dict[str, object] = {"x": table, "correct": correct, "quirks": quirks}
    if counts.ndim == 2:
        if p is not None:
            warn(InputWarning, "p is ignored, as in R, because the data are a two-way table")
        if quirks and not counts.all():
            warn_of_empty_lines(table, "the test counts too many degrees of freedom")
        method = f"test of independence {_VARIANTS[correct]}"
        make = partial(_of_independence, counts, correct)
    else:
        arguments["p"] = given = read_probabilities(p, len(counts), rescale_p)
        pair_vectors(x, p, "p", given)
        if p is None:
            warn_of_single_line(as_given)
        method = "goodness of fit test"
        make = partial(_of_fit, counts, values_of(given), correct)
    test = make(quirks)
    if quirks and (correct == "yates" or test.p_value < _TINY or not test.expected.all()):
        warn_of_quirks(quirk_message("the p-value", test.p_value, make(False).p_value))
    fields = {
        "statistic": Number(test.statistic, "G"),
        "parameter": Number(test.df, "X-squared df"),
        "p.value": Number(test.p_value, "p.value"),
        "method": _METHOD + method,
        "data.name": data_label(data_name, texts, paired),
        "observed": with_values(table, test.observed) if correct == "yates" else table,
        "expected": new_table(test.expected, labels_of(table)),
    }
    return GTestResult(fields, Call("GTest", arguments))
