"""Input of absurd size is refused at once, and any formula or object gets a result or a refusal."""

import contextlib
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rcompat
from rcompat import xtabs
from rcompat._r.stats.parts.formula import parse

# Under the cap, spending the memory first would end in a MemoryError.
ABSURD = """
import resource
import numpy as np, pandas as pd
from rcompat import *

resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
ids = pd.DataFrame({"a": np.arange(100_000).astype(str), "b": np.arange(100_000)})
deep, doubling, loop = [1], [1, 2], []
for _ in range(100_000):
    deep = [deep]
for _ in range(30):
    doubling = [doubling, doubling]
loop += [loop, loop]
calls = [
    (lambda: table(ids["a"], ids["b"]), "an ID"),
    (lambda: xtabs("~ a + b", ids), "an ID"),
    (lambda: chisq_test(ids["a"], ids["b"]), "an ID"),
    (lambda: table(*[[1, 2]] * 40), "dimensions"),
    (lambda: matrix(0, 10**5, 10**5), "limit"),
    (lambda: array(0, [1000] * 4), "limit"),
    (lambda: table(range(10**12)), "limit"),
]
for function in (chisq_test, fisher_test, mcnemar_test, epi_2by2, as_table):
    for data, cause in (
        (deep, "deep"),
        (loop, "holds itself"),
        (doubling, "limit"),
        ([[1, 2], doubling], "ragged"),
        ([[0] * 10**5] * 10**5, "limit"),
        (np.broadcast_to(1, (10**5, 10**5)), "limit"),
        ([[1, 2], [3, 2**53 + 1]], "2**53"),
        ([[1, 2.0], [3, 2**53 + 1]], "2**53"),
        ([[1, 2], [3, 10**5000]], "2**53"),
    ):
        calls.append((lambda function=function, data=data: function(data), cause))
for call, cause in calls:
    try:
        call()
    except ValueError as error:
        assert cause in str(error), error
        print("refused")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
def test_absurd_input_is_refused_under_a_cap_on_memory():
    run = subprocess.run([sys.executable, "-c", ABSURD], capture_output=True, text=True)
    assert (run.stderr, run.stdout.count("refused")) == ("", 52)


def test_ids_are_refused_in_an_engine_too():
    ids = pl.LazyFrame({"a": range(10_000), "b": range(10_000)})
    with pytest.raises(ValueError, match=r"a by b has 10,000 x 10,000 cells.*an ID"):
        xtabs("~ a + b", ids)


DATA = {"a": ["x", "y"], "b c": [1, 2], "n": [3, 4]}
PIECES = [*"~~++-.`'\"(),*:$ \n\\\0", "a", "b c", "n", "cbind(", "__import__('os')", "é"]


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text())
def test_any_formula_gives_a_table_or_a_value_error(text):
    for formula in (text, f"~ a {text}", f"{text} ~ ."):
        with contextlib.suppress(ValueError, TypeError):
            assert xtabs(formula, DATA).sum() in (2, 3, 7, 10)


@given(st.lists(st.text(st.characters(exclude_characters="`"), min_size=1), min_size=1))
def test_backticks_hold_any_name(names):
    formula = parse("~" + " + ".join(f"`{name}`" for name in names))
    assert [term.name for term in formula.right] == names


def test_a_formula_is_never_evaluated(tmp_path):
    mark = tmp_path / "ran"
    with pytest.raises(ValueError, match="never evaluated"):
        xtabs(f"~ open({str(mark)!r}, 'w')", DATA)
    assert not mark.exists()


SCALARS = st.one_of(
    st.integers(-1, 4),
    st.sampled_from([None, pd.NA, pd.NaT, True, "a", "", b"x", 1j, 10**400, np.datetime64("2020")]),
    st.floats(),
    st.decimals(),
    st.dates(),
)
NESTED = st.recursive(
    SCALARS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from("ab"), inner),
    max_leaves=8,
)
ODD = [
    np.zeros((0, 2)),
    np.array(1),
    pd.DataFrame(),
    pd.DataFrame({"a": [[1], [2]], "b": [{}, None]}),
    pd.DataFrame([[1, 2]], columns=["a", "a"]),
    pl.DataFrame({"a": [None, None], "b": [[1], [2]]}),
    pl.Series([[1], [2]]),
    pl.DataFrame(),
    rcompat.table([], []),
    rcompat.ftable([[1, 2], [3, 4]]),
    "~ a + b",
    "a ~ b",
    object(),
    list,
]
MAKERS = ["matrix", "array", "as_table", "rbind", "cbind", "factor", "relevel", "table", "xtabs"]
MAKERS += ["addmargins", "margin_table", "prop_table", "ftable", "Table"]


@pytest.mark.parametrize("name", MAKERS)
@settings(max_examples=100)
@given(arguments=st.lists(NESTED | st.sampled_from(ODD), min_size=1, max_size=3))
def test_any_argument_gives_a_printable_result_or_a_refusal(name, arguments):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        try:
            result = getattr(rcompat, name)(*arguments)
        except (ValueError, TypeError):
            return
    assert isinstance(repr(result), str)
