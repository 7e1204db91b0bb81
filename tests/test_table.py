import numpy as np
import pytest

from rcompat import matrix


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
