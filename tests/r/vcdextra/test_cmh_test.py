"""CMHtest, beyond its parity with R."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy.stats import kruskal

import rcompat as rc
from tests.ordinary_calls import JOB

LEVELS = {"a": list("pqr"), "b": list("xyz"), "s": list("uvw")}
CUBE = rc.as_table(rc.Table(np.arange(1, 28).reshape(3, 3, 3) ** 2 % 17, LEVELS))


def test_midranks_give_the_kruskal_wallis_test():
    res = rc.CMHtest(JOB, cscores="midrank", types="rmeans")
    expected = kruskal(*(np.repeat(range(4), row) for row in JOB))
    assert res.table.tolist() == [pytest.approx([expected.statistic, 3, expected.pvalue])]


def test_general_association_over_strata_is_mantelhaen_test():
    res = rc.CMHtest(CUBE, overall=True)
    assert res.ALL.table["general", "Prob"] == pytest.approx(rc.mantelhaen_test(CUBE).p_value)


def test_a_lopsided_table_keeps_its_digits():
    """vcdExtra keeps seven here. With two rows, the statistic is (n - 1) times r squared."""
    counts = np.array([[5, 3, 5, 125000, 1], [3, 5, 1, 75000, 5]], dtype=object)
    u, v = np.indices(counts.shape).astype(object)
    n = counts.sum()

    def covariance(f, g):
        return n * (counts * f * g).sum() - (counts * f).sum() * (counts * g).sum()

    exact = (n - 1) * Fraction(covariance(u, v) ** 2, covariance(u, u) * covariance(v, v))
    statistic = rc.CMHtest(counts.tolist(), types="cor").table["cor", "Chisq"]
    assert statistic == pytest.approx(float(exact), rel=1e-9, abs=0)


def test_every_way_to_name_the_strata_gives_one_answer():
    cells = rc.as_data_frame(CUBE)
    subjects = cells.loc[cells.index.repeat(cells.Freq), ["a", "b", "s"]]
    expected = rc.CMHtest(rc.aperm(CUBE, [2, 3, 1]), overall=True)
    for x, second in (
        *((CUBE, "a"), (CUBE, 1)),
        *(("~ b + s | a", data) for data in (CUBE, rc.ftable(CUBE), cells, subjects)),
        ("Freq ~ . | a", cells),
    ):
        assert rc.CMHtest(x, second, overall=True) == expected
    assert list(expected) == ["a:p", "a:q", "a:r", "ALL"]


def test_an_empty_column_and_an_empty_stratum_are_reported():
    with pytest.warns(rc.QuirkWarning, match="the test cmeans"):
        assert rc.CMHtest([[9, 0, 3], [4, 0, 8]]).table["general", "Df"] == 2
    right = rc.CMHtest([[9, 0, 3], [4, 0, 8]], quirks=False)
    assert right.table["general", "Prob"] == rc.CMHtest([[9, 3], [4, 8]]).table["general", "Prob"]
    with pytest.warns(rc.InputWarning, match="':b'.* fewer than 2 subjects"):
        assert list(rc.CMHtest({"a": [[9, 3], [4, 8]], "b": [[1, 0], [0, 0]]})) == [":a"]


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (CUBE, {"strata": [1, 2]}, "all but 2 of the table's 3 dimensions"),
        (CUBE, {"strata": "sex"}, "the dimensions of x are"),
        (JOB, {"rscores": [1, 2]}, "one score for each of 4 levels"),
        (JOB, {"rscores": None, "types": "cor"}, "need scores"),
        (JOB, {"types": ["cor", "cor"]}, "each once"),
        (np.ones((61, 60)), {"details": True}, "up to 3,600 cells"),
        (JOB, {"data": pd.DataFrame()}, "goes with a formula"),
    ],
)
def test_bad_input_is_named(x, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        rc.CMHtest(x, **options)
