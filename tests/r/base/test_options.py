"""options and local_options. The harness checks against R what they do to printouts."""

import asyncio
import pickle
import threading

import numpy as np
import pytest

from rcompat import InputWarning, RWarning, Table, binom_test, dbinom, local_options, options, xtabs

DEFAULTS = {"R": "4.2.2", "epiR": "2.0.57", "digits": 7, "width": 80, "scipen": 0, "OutDec": "."}
DEFAULTS["quirks"] = True


def test_only_the_given_options_are_set_and_the_old_ones_come_back():
    before = options(digits=3, epiR="latest")
    assert before == DEFAULTS
    assert options() == DEFAULTS | {"digits": 3, "epiR": "2.0.94"}
    options(before)
    assert options() == DEFAULTS


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"R": "4.1.3"}, "from 4.2 to 4.6.1"),
        ({"epiR": "2.0.56"}, "from 2.0.57 to 2.0.94"),
        ({"R": 4.5}, "as a string"),
        ({"R": "newest"}, "'latest'"),
        ({"digits": 23}, "digits must be"),
        ({"width": 9}, "width must be"),
        ({"OutDec": ""}, "one character"),
        ({"outdec": ","}, "OutDec"),
    ],
)
def test_a_wrong_option_is_named_and_sets_nothing(given, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        options(scipen=5, **given)
    assert options() == DEFAULTS


def test_a_later_release_is_the_latest_known():
    with pytest.warns(InputWarning, match="R 4.10 is later"):
        options(R="4.10")
    assert options()["R"] == "4.6.1"


def test_local_options_belong_to_their_thread_or_task():
    seen = []

    async def task(digits):
        with local_options(digits=digits):
            await asyncio.sleep(0)
            return options()["digits"]

    async def both():
        return await asyncio.gather(task(2), task(3))

    with local_options(digits=4), local_options(width=50):
        thread = threading.Thread(target=lambda: seen.append(options()))
        thread.start()
        thread.join()
        assert options() == DEFAULTS | {"digits": 4, "width": 50}
    assert seen == [DEFAULTS] == [options()]
    assert asyncio.run(both()) == [2, 3]


def test_a_result_keeps_its_release_but_prints_under_the_present_options():
    with local_options(R="4.6", digits=2):
        res = pickle.loads(pickle.dumps(binom_test(3, 10, conf_level=0.9875)))
    assert "98.8 percent" in str(res)
    assert "98.75 percent" in str(binom_test(3, 10, conf_level=0.9875))


def test_format_leaves_the_null_value_to_the_option():
    text = binom_test(3, 10, 1 / 3).format(digits=3)
    assert "not equal to 0.3333333\n" in text
    assert " 0.0667 0.6525\n" in text
    assert Table([1 / 3]).format(digits=2) == "[1] 0.33"


def test_xtabs_keeps_a_missing_count_from_r_4_4_on():
    data = {"a": list("xxyz"), "n": [1, None, 2, None]}
    with local_options(R="4.4"):
        assert np.array_equal(xtabs("n ~ a", data), [np.nan, 2, np.nan], equal_nan=True)
        assert xtabs("n ~ a", data, na_rm=True).tolist() == [1, 2, 0]


def test_a_count_must_be_nearer_to_whole_from_r_4_4_on():
    assert dbinom(1 + 2e-9, 3, 0.5) == pytest.approx(0.375)
    with local_options(R="4.4"), pytest.warns(RWarning, match="non-integer"):
        assert dbinom([1 + 2e-9, 1 + 5e-10], 3, 0.5).tolist() == pytest.approx([0, 0.375])


def test_a_huge_table_prints_a_corner():
    lines = str(Table(np.zeros((1000, 1000)))).split("\n")
    assert len(lines) == 12
    assert "1,000 x 1,000 cells" in lines[-1]
