"""The option `quirks`, and the one short warning that a call or a read may give."""

import inspect
import pickle
import warnings

import numpy as np
import pytest

import rcompat as rc
from rcompat._calls.functions import FUNCTIONS
from tests.ordinary_calls import CALLS

pytestmark = pytest.mark.filterwarnings("ignore::rcompat.RWarning", "ignore::rcompat.InputWarning")

STRATA = [[[10, 30], [8, 52]], [[15, 5], [40, 20]]]
EXTREME = [[2000, 3], [2, 3000]]
WITH_QUIRKS = [
    name
    for name, entry in FUNCTIONS.items()
    if "quirks" in inspect.signature(entry.python).parameters and "options" not in name
]


def told(action):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", rc.QuirkWarning)
        action()
    caught = [warning for warning in caught if warning.category is rc.QuirkWarning]
    assert {warning.filename for warning in caught} <= {__file__}
    return [str(warning.message) for warning in caught]


@pytest.mark.filterwarnings("ignore::rcompat.QuirkWarning")
@pytest.mark.parametrize("name", CALLS)
def test_the_option_is_the_default_and_is_kept_in_the_call(name):
    as_r = CALLS[name]()._call
    with rc.local_options(quirks=False):
        result = CALLS[name]()
    assert result._call.arguments.get("quirks") is (False if "quirks" in as_r.arguments else None)
    assert told(lambda: (str(result), result.tidy(), result.to_dict())) == []


def test_every_quirks_argument_is_a_keyword_that_the_option_reaches():
    assert len(WITH_QUIRKS) > 20
    for name in WITH_QUIRKS:
        function = FUNCTIONS[name].python
        parameter = inspect.signature(function).parameters["quirks"]
        assert (parameter.kind, hasattr(function, "__wrapped__")) == (parameter.KEYWORD_ONLY, True)


def test_an_argument_outranks_the_option():
    table = [[5, 2], [30, 23]]
    as_r, right = (rc.fisher_test(table, quirks=quirks).estimate for quirks in (True, False))
    rc.options(quirks=False)
    assert rc.fisher_test(table).estimate == right != as_r
    assert rc.fisher_test(table, quirks=True).estimate == as_r
    assert "quirks=False" in pickle.loads(pickle.dumps(rc.fisher_test(table))).to_r()
    assert rc.batch.fisher_test([5], [2], [30], [23]).estimate[0] == right


def test_a_lazy_batch_keeps_the_option_of_its_call():
    da = pytest.importorskip("dask.array")
    with rc.local_options(quirks=False):
        lazy = rc.batch.fisher_test(*(da.from_array(np.array([n])) for n in (5, 2, 30, 23)))
    right = rc.fisher_test([[5, 2], [30, 23]], quirks=False).estimate
    assert lazy.compute().estimate[0] == right


@pytest.mark.parametrize(
    "action",
    [
        lambda: rc.epi_2by2(STRATA).tidy(),
        lambda: rc.epi_2by2(STRATA).to_dict(),
        lambda: rc.epi_2by2(STRATA).to_pandas(),
        lambda: str(rc.epi_2by2(STRATA, "case.control", version="2.0.83")),
        lambda: str(rc.epi_2by2(STRATA).summary()),
        lambda: rc.epi_2by2(STRATA).massoc_interp,
        lambda: rc.tidy([rc.epi_2by2(STRATA), rc.epi_2by2(STRATA[0])]),
        lambda: rc.rbind(*(rc.epi_2by2(t).massoc_detail.RR_strata_score for t in STRATA)),
        lambda: rc.fisher_test(EXTREME),
        lambda: rc.CrossTable(EXTREME, fisher=True),
        lambda: rc.pairwise_fisher_test([*EXTREME, [4000, 1]], detailed=True),
        lambda: rc.oddsratio_fisher(EXTREME).to_dict(),
        lambda: rc.oddsratio_fisher(EXTREME).to_pandas(),
        lambda: rc.assocstats({"x" * 400: [[90, 9], [9, 90]], "y": [[90, 9], [9, 90]]}).tidy(),
        lambda: rc.batch.fisher_test(*([count] * 9 for row in EXTREME for count in row)),
    ],
)
def test_a_call_or_a_read_warns_once_and_briefly(action):
    (message,) = told(action)
    assert len(message) <= 300
    assert "\n" not in message
    assert "quirks=False" in message


def test_the_warning_quotes_the_worst_value_and_counts_the_others():
    (message,) = told(lambda: rc.epi_2by2(STRATA).tidy())
    with warnings.catch_warnings(action="ignore"):
        frames = [rc.epi_2by2(STRATA, quirks=quirks).tidy() for quirks in (True, False)]
    given, right = (frame[frame.term == "NNT.strata.score"].iloc[:, 1:] for frame in frames)
    worst = np.nanargmax(np.abs(given.to_numpy() / right.to_numpy() - 1))
    assert message.startswith(f"R gives {given.to_numpy().flat[worst]:.7g} for NNT.strata.score")
    assert ". 20 other values are off as well." in message


def test_a_batch_quotes_its_worst_row():
    a, b, c, d = np.transpose([[2000, 3, 2, 3000], *[[9, 9, 9, 9]] * 2000, [75, 1, 1, 75]])
    (message,) = told(lambda: rc.batch.fisher_test(a, b, c, d))
    assert "rows 0 and 2001. In row 2001, R gives" in message


def test_mid_p_limits_under_cornfields_name_are_not_called_wrong():
    limits = rc.epi_2by2(
        np.array([[8, 2], [3, 9]]), version="2.0.94"
    ).massoc_detail.OR_strata_cfield
    for action in (lambda: limits.upper, limits.to_dict):
        (message,) = told(action)
        assert "sound mid-P limits" in message
        assert "right" not in message
        assert " off" not in message
