"""What the parity suites of the smaller base functions cannot see: Python's types, and refusals."""

import pickle

import numpy as np
import pandas as pd
import pytest

import rcompat as rc
from rcompat import InputWarning, apply, cut, ifelse


def test_a_gap_stays_missing_through_recoding_and_comparison():
    d = pd.DataFrame({"age": pd.array([10, None, 70])}, index=[7, 8, 9])
    d["band"] = cut(d.age, [0, 18, 99], ["child", "adult"], ordered_result=True)
    d["word"] = ifelse(d.band > "child", "old", "young")
    d["level"] = rc.relevel(rc.factor(d.word), "young")
    d = pickle.loads(pickle.dumps(rc.droplevels(d)))
    for flags in (d.band == "adult", d.word == "old", d.level != "young"):
        assert flags.tolist() == [False, pd.NA, True]
    assert (pd.concat([d, d]).level == "old").isna().sum() == 2
    assert (
        rc.as_vector(d.word).tolist() == rc.as_vector(d.level).tolist() == ["young", pd.NA, "old"]
    )
    assert d[d.level == "old"].index.tolist() == [9]
    assert (rc.factor(["a", None]) == "a").tolist() == [True, False]


def test_cut_names_what_it_loses_and_refuses():
    with pytest.warns(InputWarning, match="include_lowest=True"):
        assert cut([0, 1, 9], [0, 5, 9], labels=False).tolist() == [pd.NA, 1, 2]
    for breaks, labels in (([0, 0, 9], None), (1, None), ([0, 5, 9], ["a"])):
        with pytest.raises(ValueError, match=r"breaks|labels"):
            cut([1, 2], breaks, labels)
    with pytest.raises(TypeError, match="not a factor"):
        cut(rc.factor([1, 2]), 2)


def test_ifelse_follows_the_shape_of_its_test():
    assert (ifelse(True, "a", "b"), ifelse(None, 1, 2), ifelse(0, 1, 2)) == ("a", None, 2)
    assert ifelse(rc.Table([[1, 9], [9, 9]]) > 5, "*", "").tolist() == [["", "*"], ["*", "*"]]
    with pytest.warns(InputWarning, match="as_vector"):
        assert ifelse([True, False], rc.factor(["b", "a"]), 0).tolist() == [2, 0]
    with pytest.raises(ValueError, match="give one, or all 3"):
        ifelse([True, True, False], [1, 2], 0)
    with pytest.raises(TypeError, match="True and False"):
        ifelse(["yes"], 1, 0)


def test_apply_keeps_results_in_a_dict():
    strata = rc.array([10, 20, 5, 40, 8, 2, 4, 6], (2, 2, 2), [None, None, ["a", "b"]])
    tests = apply(strata, 3, rc.fisher_test, conf_int=False)
    assert list(tests) == ["a", "b"]
    assert tests["b"].p_value == rc.fisher_test([[8, 4], [2, 6]]).p_value
    assert apply([[1, 0]], [1, 2], lambda cell: 1 / cell).tolist() == [[1, np.inf]]
    assert apply([[1, 0]], [2, 1], sum).tolist() == [[1], [0]]


def test_flags_and_data_frames_can_be_summed():
    assert rc.rowSums(rc.Table([[1, 9], [9, 9]]) > 5).tolist() == [1, 2]
    assert rc.cbind([3, 9], rc.as_vector([3, 9]) > 5).tolist() == [[3, 0], [9, 1]]
    d = pd.DataFrame({"a": [1, None], "b": [2, 3]}).convert_dtypes()
    assert rc.colSums(d.isna()).tolist() == [1, 0]
    assert repr(rc.colMeans(d)) == "  a   b \n NA 2.5 "
    assert rc.dim(d) == [2, 2]
    assert rc.dim([1, 2]) is None


def test_the_long_form_keeps_the_order_of_levels():
    x = rc.table(**{"age group": rc.factor(["old", "young", "old"], ["young", "old"])})
    long = rc.as_data_frame(x)
    assert list(long["age.group"].cat.categories) == ["young", "old"]
    assert rc.xtabs("Freq ~ age.group", long).tolist() == [1, 2]
    assert rc.as_data_frame(rc.rbind(a=[1, 2])).to_dict("index") == {"a": {"V1": 1, "V2": 2}}


def test_summary_of_xtabs_and_of_a_factor():
    d = {"a b": ["x", "y"], "n": [1, 2]}
    assert str(rc.summary(rc.xtabs("n ~ `a b` + .", {**d, "c": [1, 2]}, addNA=True))).startswith(
        "Call: xtabs(formula = n ~ `a b` + ., data = "
    )
    assert rc.summary(rc.factor(["a", None, "a"])).to_pandas().to_dict() == {"a": 2, "NA's": 1}
    with pytest.raises(TypeError, match="as_table"):
        rc.summary(rc.matrix([1, 2, 3, 4], 2))


def test_confint_asks_the_result():
    class Estimates(rc.Record):
        def confint(self, level):
            return rc.rbind(a=[0, level], b=[level, 1])

    assert rc.confint(Estimates({}), level=0.5).tolist() == [[0, 0.5], [0.5, 1]]
    assert rc.confint(Estimates({}), 2).rownames == rc.confint(Estimates({}), "b").rownames == ["b"]


def test_in_later_r_a_number_excludes_a_flag():
    with rc.local_options(R="4.5"):
        assert rc.table([True, False], exclude=1).rownames == ["FALSE"]
        assert rc.factor([True, False], exclude=[0, None]).levels == ["TRUE"]
