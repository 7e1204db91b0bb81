import numpy as np
import pytest

from rcompat import InputWarning, as_table, chisq_test, matrix, table


@pytest.fixture
def x():
    return matrix([1, 2, 3, 4, 5, 6], 2, dimnames={"g": ["a", "b"], "h": ["u", "v", "w"]})


def test_indexing_by_position_and_label(x):
    assert x[0, 1] == x["a", "v"] == x.T["v", 0] == 3
    assert x[::-1, ["w", "u"]].dimnames == {"g": ["b", "a"], "h": ["w", "u"]}
    assert x["b"].tolist() == [2, 4, 6]
    assert x[x > 4].tolist() == [5, 6]
    with pytest.raises(KeyError, match="'z'"):
        x["z"]


def test_arithmetic_and_sums_keep_labels(x):
    assert (x / x.sum()).dimnames == np.sqrt(x).dimnames == x.dimnames
    assert np.sum(x, axis=0).tolist() == [3, 7, 11]
    assert x.sum(axis=1).rownames == ["a", "b"]
    before = x
    x += 0.5
    assert (before[0, 0], x[0, 0]) == (1, 1.5)


def test_to_pandas(x):
    frame = x.to_pandas()
    assert (frame.loc["b", "w"], frame.index.name, frame.columns.name) == (6, "g", "h")


def test_numpy_functions(x):
    shares = x / 7
    assert np.round(shares, 2).dimnames == round(shares, 2).dimnames == x.dimnames
    assert np.round(shares, 2)[0].tolist() == [0.14, 0.43, 0.71]
    assert np.reshape(x, 6).tolist() == x.ravel().tolist() == [1, 3, 5, 2, 4, 6]
    assert np.diag(x).tolist() == [1, 4]
    assert np.mean(x, axis=1).rownames == np.max(x, axis=1).rownames == ["a", "b"]
    assert np.transpose(x, (1, 0)).dimnames == x.T.dimnames
    assert (x @ x.T).tolist() == [[35, 44], [44, 56]]
    assert (x / x.sum(axis=1)[:, None]).sum(axis=1).tolist() == pytest.approx([1, 1])
    assert [row.tolist() for row in x] == x.tolist() == x.astype(int).tolist()
    assert ("a" in x, "u" in x, 6 in x) == (True, False, True)


def test_assignment_changes_no_copy_and_no_result(x):
    x = x * 10
    copy, result = x.copy(), chisq_test(x)
    x["a", "v"] += 1
    x[:, 0] = [7, 8]
    x[x > 45] = 0.5
    assert x.tolist() == [[7, 31, 0.5], [8, 40, 0.5]]
    assert copy.tolist() == result.observed.tolist() == [[10, 30, 50], [20, 40, 60]]
    result.observed[0, 0] = 0
    assert result.observed[0, 0] == 10
    with pytest.raises(ValueError, match="cannot fill"):
        x[0] = [1, 2]


def test_arithmetic_warns_where_the_labels_disagree(x):
    square = x[:, :2]
    with pytest.warns(InputWarning, match="prop_table"):
        square / square.sum(axis=1)
    with pytest.warns(InputWarning, match="one order"):
        x + x[::-1]


def test_counted_rows_print_as_integers_until_a_typed_number_meets_them():
    counts = table(np.zeros(100_000))
    assert "100000" in str(counts + counts - counts)
    assert "1e+05" in str(counts * 1)


def test_zeros_and_gaps_can_be_printed_otherwise():
    counts = as_table([[10, 0], [None, 0]])
    assert counts.format(zero_print=".", na_print="NA") == "   A B\nA 10 .\nB NA ."
