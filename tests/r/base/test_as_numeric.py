"""as_numeric."""

import numpy as np
import pandas as pd
import polars as pl
import pytest

from rcompat import InputWarning, RWarning, as_numeric, factor, table
from rcompat._calls.literals import r_literal
from rcompat._validation.r_process import session

TEXTS = ["1", " 2.5 ", "1e3", "1d2", "0x1A", "NA", "", "abc", "inf", "-Inf", "NaN", "1_0", "1,5"]
TEXTS += ["TRUE", ".5", "5.", "1e", "1e+", "1L", "-0x1p-2", "Infinity", "٣", None]


@pytest.mark.parametrize("wrap", [lambda v: v, pd.Series])
def test_a_factor_gives_its_codes_and_warns_if_its_levels_are_other_numbers(wrap):
    with pytest.warns(InputWarning, match=r"level 0 becomes 2.*as_numeric\(list\(x\)\)"):
        assert as_numeric(wrap(factor([1, 0], levels=[1, 0]))).tolist() == [1, 2]
    assert as_numeric(list(wrap(factor([1, 0], levels=[1, 0])))).tolist() == [1, 0]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("given", "printed"),
    [
        (factor([2, 1, None]), "[1]  2  1 NA"),
        (factor(["b", "a"], levels=["c", "b", "a"]), "[1] 2 3"),
        (pl.Series(["b", "a"], dtype=pl.Categorical), "[1] 2 1"),
        ([True, False, None], "[1]  1  0 NA"),
        (table([1, 2, 2], [1, 1, 2]), "[1] 1 1 0 1"),
        ([[1, 2], [3, 4]], "[1] 1 3 2 4"),
        (np.array([0.5, np.nan]), "[1] 0.5  NA"),
        ("3", "[1] 3"),
        ([], "numeric(0)"),
    ],
)
def test_vectors(given, printed):
    assert repr(as_numeric(given)) == printed


def test_text_that_is_no_number_warns_and_a_date_is_refused():
    with pytest.warns(RWarning, match="'<5' is not a number"):
        assert repr(as_numeric(["7", "<5"])) == "[1]  7 NA"
    with pytest.raises(TypeError, match="convert it first"):
        as_numeric(pd.to_datetime(["2020-01-01"]))


@pytest.mark.live
@pytest.mark.filterwarnings("ignore::rcompat.RWarning")
def test_text_is_read_as_r_reads_it():
    assert repr(as_numeric(TEXTS)) == session.ask(f"res <- as.numeric({r_literal(TEXTS)})").printed
