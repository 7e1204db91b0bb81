"""The sentences in which `compare` describes other data, word for word."""

import numpy as np
import pytest

from rcompat._validation.answers.counts import Counts
from rcompat._validation.answers.samples import Sample, Samples, groups_of, pairs_of, sample_of
from rcompat._validation.compare import likeness
from rcompat._validation.compare.data_causes import difference

WIDE = np.array([[10, 20, 30], [41, 52, 63]])
LABELS = ["A", "B"], ["low", "mid", "high"]
R = Counts.of(WIDE, LABELS, ("arm", "dose"))
BARE = Counts.of(WIDE)
STRATA = np.arange(1, 13).reshape(2, 2, 3) ** 2


@pytest.mark.parametrize(
    ("r", "python", "text"),
    [
        (
            R,
            Counts.of(WIDE.T, LABELS[::-1]),
            "Python's table is R's with rows and columns swapped.",
        ),
        (
            Counts.of([[1, 2], [3, 4]]),
            Counts.of([[1, 3], [2, 4]]),
            "Python's table is R's with rows and columns swapped. It may have been filled by row, "
            "where R's matrix() fills by column.",
        ),
        *(
            (*sides, "One table was filled by row, and the other by column, as R's matrix() does.")
            for other in [Counts.of(WIDE.ravel("F").reshape(2, 3))]
            for sides in ((BARE, other), (other, BARE))
        ),
        (
            R,
            Counts.of(WIDE[:, [2, 0, 1]], (LABELS[0], ["high", "low", "mid"])),
            'The levels of dose are in another order: R has "low", "mid" and "high", and Python '
            '"high", "low" and "mid".',
        ),
        (
            BARE,
            Counts.of(WIDE[::-1, ::-1]),
            "The levels of the rows are in another order. The levels of the columns are in another "
            "order.",
        ),
        (
            Counts.of(STRATA),
            Counts.of(STRATA[:, :, ::-1]),
            "The levels of the strata are in another order.",
        ),
        (
            R,
            Counts.of(WIDE[:, :1].T, (["LOW"], LABELS[0])),
            "R has 216 subjects and Python 51. Python has rows and columns swapped. The levels "
            '"mid" and "high" of dose are only in R.',
        ),
        (
            Counts.of(WIDE[:, 1:], (LABELS[0], ["mid", "high"])),
            Counts.of(WIDE, (LABELS[0], ["nan", "mid", "high"])),
            'R has 165 subjects and Python 216. The level "nan" of the columns is only in Python.',
        ),
        (
            BARE,
            Counts.of(WIDE[:, [0, 2]]),
            "R has 216 subjects and Python 144. A level is missing: column 2 is only in R.",
        ),
        (
            BARE,
            Counts.of([[30, 31], [93, 62]]),
            "R has 3 levels of the columns, and Python 2.",
        ),
        (
            BARE,
            Counts.of([*WIDE, WIDE.sum(axis=0)]),
            "R has 216 subjects and Python 432. The last of the rows in Python is the total of the "
            "others.",
        ),
        (
            BARE,
            Counts.of(WIDE.T + np.eye(3, 2)),
            "R has 216 subjects and Python 218. Python has rows and columns swapped. [1, 1] is "
            "10 in R and 11 in Python; [2, 2] is 52 in R and 53 in Python.",
        ),
        (
            R,
            Counts.of(np.add(WIDE, [[0, 0, 0], [1, 0, 2]])),
            "R has 216 subjects and Python 219. [B, low] is 41 in R and 42 in Python; [B, high] is "
            '63 in R and 65 in Python. Python\'s gain is all in the row "B", as when gaps are '
            "taken "
            "for a value or a total is too large.",
        ),
        (
            BARE,
            Counts.of(np.add(WIDE, [[1], [-1]])),
            "[1, 1] is 10 in R and 11 in Python; [1, 2] is 20 in R and 21 in Python; [1, 3] is 30 "
            "in R and 31 in Python; [2, 1] is 41 in R and 40 in Python; 2 more cells differ. The "
            "total is the same, so some subjects are at another level.",
        ),
        (
            BARE,
            Counts.of(WIDE.ravel()),
            "R's table is 2×3 and Python's 6, with other counts.",
        ),
        (
            Counts.of(np.ones((21, 2)), ([f"ID{i}" for i in range(21)], None)),
            Counts.of(np.ones((20, 2))),
            "R has 42 subjects and Python 40. R's table is 21×2 and Python's 20×2, with other "
            "counts.",
        ),
        (
            groups_of([1, 2, 3], [4, 6, 8]),
            groups_of([1, 2, 3], [5, 7, 9]),
            "In the second group, R has a mean of 6 and a spread of 1.632993, and Python 7 and "
            "1.632993.",
        ),
        (
            groups_of([1, 2, 3, np.nan]),
            groups_of([1, 2, 3, 0]),
            "In the sample, R has 3 values and Python 4. R has left out as many gaps, and Python "
            "has values there.",
        ),
        (
            groups_of([1, 2, 3, np.nan]),
            groups_of([1, 2, 3, 4, 5]),
            "In the sample, R has 3 values and Python 5.",
        ),
        (
            Samples(tuple(sample_of([1, 2, k], name) for k, name in enumerate("xyz", 3))),
            groups_of([1, 2, 3], [1, 2, 4, 4], [1, 2, 5]),
            'In the group "y", R has 3 values and Python 4.',
        ),
        (
            pairs_of([1, 2, 4], [2, 5, 9], True),
            groups_of([1, 3, 5]),
            "In the sample, R has a mean of -3 and a spread of 1.632993, and Python 3 and "
            "1.632993.",
        ),
    ],
)
def test_a_difference_in_words(r, python, text):
    assert difference("", r, python) == text


def test_the_summary_of_a_vector_is_by_its_definition():
    x, y, weights = np.array([1, 4, np.nan, 9, 2.0]), np.array([3, 1, 7, 8, 2]), [2, 1, 5, 1, 3]
    kept = np.repeat([0, 1, 3, 4], [2, 1, 1, 3])
    expected = 7, 1, x[kept].mean(), x[kept].std(), np.corrcoef(x[kept], y[kept])[0, 1]
    assert sample_of(x, "", y, np.array(weights))[1:] == pytest.approx(expected)


def test_no_summary_gives_away_one_or_two_values():
    assert sample_of([17.5, 3.25]) == Sample("", 2, 0, 0, 0)
    assert sample_of([0.1] * 3)[3:] == pytest.approx((0.1, 0, 0), abs=1e-16)


@pytest.mark.parametrize(
    ("first", "second", "is_equivalent"),
    [
        (BARE, Counts.of(np.c_[WIDE, [0, 0]].T[::-1]), True),
        (BARE, Counts.of(WIDE * (1 + 1e-13)), True),
        (Counts.of([[1, 2], [3, 4]]), Counts.of([[1, 2], [4, 3]]), False),
        (Counts.of(STRATA), Counts.of(STRATA[:, :, [2, 0, 1]]), True),
        (Counts.of(STRATA), Counts.of(STRATA.ravel().reshape(3, 2, 2).transpose(1, 2, 0)), False),
        (groups_of([1, 2, 4]), groups_of(np.float32([0.1, 0.2, 0.4]) * np.float32(10)), True),
        (groups_of([1, 2, 4]), groups_of([1, 2, 4.00001]), False),
        (groups_of([1, 2, 3]), groups_of([0.99999, 2, 3.00001]), False),
        (pairs_of([1, 2, 4], [2, 5, 9], False), pairs_of([1, 2, 4], [5, 2, 9], False), False),
    ],
)
def test_data_are_the_same_in_any_order_but_not_with_any_other_change(first, second, is_equivalent):
    assert likeness.is_equivalent("", first, second) == is_equivalent


def test_the_nearest_data_are_those_with_the_least_change():
    others = [WIDE + np.eye(2, 3), WIDE[:, 1:], WIDE * 3, np.eye(4) * 900]
    gaps = [likeness.distance(BARE, Counts.of(other)) for other in others]
    assert 0 == likeness.distance(BARE, BARE) < gaps[0] < gaps[1] < gaps[2] < gaps[3]
    renamed = Counts.of(WIDE, (["x", "y"], ["p", "q", "r"]))
    assert likeness.distance(R, renamed) > likeness.distance(R, Counts.of(others[0], LABELS))
    x = np.arange(20.0)
    gaps = [likeness.distance(groups_of(x), groups_of(y)) for y in (x, x[1:], x + 5, x[:4] + 90)]
    assert 0 == gaps[0] < gaps[1] < gaps[2] < gaps[3]


def test_counts_as_a_report_shows_them():
    assert R.text() == "arm by dose\n  low mid high\nA  10  20   30\nB  41  52   63"
    assert Counts.of([3, 4.5], [["a", "b"]]).text() == "a   b\n3 4.5"
    assert Counts.of(STRATA[:, :, :2]).text() == "1:   1  16\n1:  49 100\n2:   4  25\n2:  64 121"
    assert Counts.of(np.ones((2, 21))).text() == "2×21 cells, which add up to 42 and are not shown"


@pytest.mark.parametrize(
    ("labels", "is_swapped"),
    [
        ((["A", "x"], ["B", "y"]), False),
        ((["u", "w"], ["A", "B"]), True),
        ((["u", "v"], None), True),
    ],
)
def test_labels_tell_whether_a_square_table_is_turned(labels, is_swapped):
    r = Counts.of([[1, 2], [3, 4]], (["A", "B"], ["u", "v"]))
    assert ("swapped" in difference("", r, Counts.of([[5, 6], [7, 8]], labels))) == is_swapped


def test_a_spread_that_is_rounding_alone_is_none():
    assert sample_of([1e6, 1e6, 1e6 + 1e-9]).spread == 0
    assert sample_of([1e-7, 2e-7, 4e-7]).spread > 0
