"""Lines that mean one thing in R and another in Python. Each gives R's result or says why not."""

import json
import pickle

import numpy as np
import pandas as pd
import pytest

import rcompat as rc
from rcompat import InputWarning, cbind, colSums, matrix, rbind, rowSums, t, table, xtabs


@pytest.fixture
def x():
    return matrix([1, 3, 3, 9], 2, dimnames={"g": ["a", "b"], "h": ["u", "v"]})


@pytest.fixture
def detail():
    return rc.epi_2by2([[12, 9], [2, 5]]).massoc_detail


def test_pythons_sum_and_max_name_what_to_write(x):
    with pytest.warns(InputWarning, match=r"x\.sum\(\)"):
        assert sum(x).tolist() == [4, 12]
    with pytest.raises(ValueError, match=r"x\.max\(\)"):
        max(x)
    assert (sum(x[0]), max(x[1])) == (4, 9)
    assert [(row + 0).tolist() for row in x] == [[1, 3], [3, 9]]


@pytest.mark.parametrize("labels", [None, [["y", "n"], ["y", "n"]]])
def test_row_totals_against_a_square_table(labels):
    square = matrix([1, 2, 3, 6], 2, dimnames=labels)
    shares = [[0.25, 0.75], [0.25, 0.75]]
    assert (square / rowSums(square)).tolist() == shares
    assert (square / pickle.loads(pickle.dumps(rowSums(square)))).tolist() == shares
    assert (square.T / square.sum(axis=1)).T.tolist() == shares
    assert t(t(square) / colSums(square)).tolist() == (square / square.sum(axis=0)).tolist()
    for totals in (square.sum(axis=1), square[:, 0] + square[:, 1]):
        with pytest.warns(InputWarning, match="one value for each row"):
            assert (square / totals)[0].tolist() == [0.25, 0.375]
    with pytest.warns(InputWarning, match="repeated down the columns"):
        assert (square / colSums(square))[0].tolist() == [1 / 3, 1]


def test_assigning_one_label_renames(x):
    x.rownames[0] = "first"
    x.dimnames["h"] = ["p", "q"]
    x.dimnames["h"][1] = "last"
    assert x.dimnames == {"g": ["first", "b"], "h": ["p", "last"]}
    x.dimnames[0] = [1, 2]
    assert x.rownames == ["1", "2"]
    with pytest.raises(ValueError, match="3 labels"):
        x.dimnames["g"] = ["a", "b", "c"]
    with pytest.raises(KeyError, match="no dimension"):
        x.dimnames["z"] = ["a", "b"]
    x.dimnames = [["a", "b"], None]
    x.dimnames[1] = ["c", "d"]
    assert x.colnames == ["c", "d"]


def test_labels_in_a_variable_are_a_plain_copy(x):
    rows, both = x.rownames, x.dimnames
    rows[0] = both["h"][0] = "z"
    both["g"] = None
    rows.append("Total")
    assert (rows, both) == (["z", "b", "Total"], {"g": None, "h": ["z", "v"]})
    assert json.dumps(x.dimnames) == '{"g": ["a", "b"], "h": ["u", "v"]}'
    assert type(pickle.loads(pickle.dumps(x.dimnames))["g"]) is list


def test_an_interval_computes_limit_by_limit_and_is_still_a_tuple():
    limits = rc.ConfInt(0.125, 2.5, 0.9)
    assert (limits * 100, 1 - limits, 1 / limits) == ((12.5, 250), (0.875, -1.5), (8, 0.4))
    assert (round(limits, 2), round(limits), (-limits).conf_level) == ((0.12, 2.5), (0, 2), 0.9)
    assert (limits - limits, limits + [1, 2]) == ((0, 0), (1.125, 4.5))  # noqa: RUF005
    assert (repr(limits > 1), (limits == 2.5).tolist()) == ("[1] FALSE  TRUE", [False, True])
    assert limits + (1,) == (0.125, 2.5, 1)  # noqa: RUF005
    assert (1,) + limits == (1, 0.125, 2.5)  # noqa: RUF005
    assert limits < (0.125, 3)
    assert {limits: 1}[0.125, 2.5] == 1
    assert rbind(a=limits, b=limits * 2).tolist() == [[0.125, 2.5], [0.25, 5]]
    assert limits.format() == '[1] 0.125 2.500\nattr(,"conf.level")\n[1] 0.9'


def test_a_frame_computes_cell_by_cell(detail):
    risk = detail.RR_strata_wald
    assert repr(round(risk, 2)) == "  est lower upper\n1   2  0.59  6.83"
    assert (100 * risk).lower == 100 * risk.lower
    assert (risk / risk).to_dict() == {"est": 1, "lower": 1, "upper": 1}
    assert repr(risk > 1) == "      est lower upper\n[1,] TRUE FALSE  TRUE"
    assert risk == detail.RR_strata_wald != detail.OR_strata_wald
    with pytest.raises(ValueError, match="does not fit"):
        risk * [1, 2]


def test_frames_bind_as_data_frames(detail):
    risk, odds = round(detail.RR_strata_wald, 1), round(detail.OR_strata_wald, 1)
    assert repr(cbind(risk, p=0.2)) == "  est lower upper   p\n1   2   0.6   6.8 0.2"
    assert cbind(risk, odds).colnames == ["est", "lower", "upper"] * 2
    assert repr(cbind(risk, m="RR")) == "  est lower upper  m\n1   2   0.6   6.8 RR"
    both = rbind(rr=risk, odds=odds)
    assert (both["odds", "est"], both.upper.tolist()) == (3.3, [6.8, 21.3])
    assert pickle.loads(pickle.dumps(round(both)))["est"].tolist() == [2, 3]
    assert rbind(rbind(risk, odds), [1, 2, 3]).rownames == ["1", "2", "3"]
    with pytest.raises(ValueError, match="cannot go below"):
        rbind(risk, [1, 2])


def test_gaps_that_a_comparison_has_hidden_are_named():
    d = pd.DataFrame({"x": [1, None, -1, None], "g": list("aabb")})
    with pytest.warns(InputWarning, match="2 missing values"):
        assert table(d.x > 0, d.g).sum() == 4
    with pytest.warns(InputWarning, match="2 missing values"):
        rc.ifelse(d["x"] == 1, "yes", "no")
    assert table(d.x.isna(), d.g).sum() == 4
    d = d.convert_dtypes()
    assert table(d.x > 0, d.g).sum() == 2


def test_xtabs_takes_a_matrix_with_a_variable_in_each_column(x):
    data = cbind(dose=[1, 1, 2], n=[5, 6, 7])
    assert xtabs("n ~ dose", data).tolist() == xtabs("V2 ~ V1", np.array(data)).tolist() == [11, 7]
    assert xtabs("Freq ~ h", x).tolist() == [4, 12]


def test_the_whole_vector_of_choices_stands_for_the_first():
    choices = ["two.sided", "less", "greater"]
    assert rc.binom_test(5, 21, alternative=choices).alternative == "two.sided"
    assert rc.binom_test(5, 21, alternative=["g"]).alternative == "greater"
    assert rc.p_adjust([0.01, 0.02], rc.p_adjust_methods).tolist() == [0.02, 0.02]
    with pytest.raises(TypeError, match="must be one of"):
        rc.binom_test(5, 21, alternative=choices[::-1])
