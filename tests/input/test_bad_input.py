"""An error names the argument and the cause."""

import math

import pytest

from rcompat import (
    chisq_test,
    epi_2by2,
    fisher_test,
    matrix,
    mcnemar_test,
    oddsratio,
    prop_trend_test,
)

GOOD = [[10, 20], [30, 40]]


@pytest.mark.parametrize("function", [chisq_test, fisher_test, mcnemar_test, epi_2by2])
@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([[1, -2], [3, 4]], r"(x|dat)\[0, 1\].*negative"),
        ([[1, 2], [None, 4]], r"\[1, 0\] is missing"),
        ([[1, 2], [3, math.nan]], r"\[1, 1\] is missing"),
        ([[math.inf, 2], [3, 4]], r"\[0, 0\] is infinite"),
        ([[1, "1,667"], [3, 4]], r"\[0, 1\].*text '1,667'"),
        ([[1, 2**53 + 1], [3, 4]], r"\[0, 1\].*2\*\*53"),
        ([[1, 2], [3]], "ragged"),
        ([], "empty"),
        (None, "None"),
    ],
)
def test_bad_counts(function, rows, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        function(rows)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: chisq_test([10, 20, 30], p=[0.2, 0.2, 0.2]), "rescale_p"),
        (lambda: chisq_test([1, 2, 3], [1, 2]), "same length, not 3 and 2"),
        (lambda: chisq_test(GOOD, correct="no"), "correct must be True or False"),
        (lambda: fisher_test([1, 2, 3]), "at least 2 rows"),
        (lambda: fisher_test(GOOD, alternative="two-sided"), "alternative.*'two.sided'"),
        (lambda: fisher_test(GOOD, conf_level=95), "conf_level.*0.95"),
        (lambda: fisher_test(GOOD, or_=-1), "or_"),
        (lambda: fisher_test(GOOD, alt="less"), "no argument 'alt'.*alternative="),
        (lambda: fisher_test(GOOD, confidence_level=0.9), "conf_level="),
        (lambda: fisher_test(GOOD, **{"conf.level": 0.9}), "conf_level="),
        (lambda: chisq_test(GOOD, correction=False), "Here it is correct="),
        (lambda: oddsratio(GOOD, correct=True), "Here it is correction="),
        (lambda: mcnemar_test(GOOD, exact=True), "Its arguments are x, y, correct"),
        (lambda: prop_trend_test([3, 0], [9, 0], [None, 1]), "score is missing for every"),
        (lambda: mcnemar_test([[1, 2, 3], [4, 5, 6]]), "square.*2x3"),
        (lambda: epi_2by2(GOOD, method="cohort"), "method.*cohort.count"),
        (lambda: epi_2by2(GOOD, digits=5), "digits"),
        (lambda: epi_2by2([[0, 0], [3, 4]]), "empty row"),
        (lambda: epi_2by2([[1, 2, 3], [4, 5, 9], [5, 7, 12]]), "totals"),
        (lambda: matrix([1, 2, 3], nrow=2), "3 values"),
        (lambda: matrix([1, 2, 3, 4], nrow=2, dimnames=[["a"], ["b", "c"]]), "dimnames"),
    ],
)
def test_bad_shapes_and_options(call, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        call()
