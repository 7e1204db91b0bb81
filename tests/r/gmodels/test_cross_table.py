"""CrossTable, beyond its parity with R."""

import pandas as pd
import pytest

import rcompat as rc
from tests.ordinary_calls import COHORT


def test_it_prints_nothing_by_itself_and_takes_its_titles_from_the_source(capsys):
    d = pd.DataFrame({"arm": list("aabb"), "ill": [1, 0, 1, 1]})
    res = rc.CrossTable(d.arm, d.ill)
    assert capsys.readouterr().out == ""
    assert "| d.ill \n       d.arm |" in str(res)
    assert res.tidy()["prop.row"].tolist() == [0.5, 0.5, 0, 1]


def test_where_gmodels_has_no_answer():
    assert "Column Total | 3000000007 | 2000000005 | 5000000012 |" in str(
        rc.CrossTable(rc.Table([[3e9, 5], [7, 2e9]]), digits=8)
    )
    assert "|         3 | \n          |     1.000 |" in str(rc.CrossTable(["a"] * 3))
    assert rc.CrossTable({"a": 1, "b": 2}) == rc.CrossTable(list("bab"))


def test_one_vector_reaches_r_as_counts():
    script = rc.CrossTable(["a", "b", None] * 1000).to_r()
    assert "c(1000, 1000, 1000)" in script
    assert len(script) < 1000


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (COHORT, {"sresid": True}, 'sresid will have no effect.*format="SPSS"'),
        (list("aab"), {"chisq": True}, "chisq will have no effect.*one row"),
        (COHORT, {"simulate_p_value": True}, "without chisq"),
        (pd.Series(list("aab")).value_counts(), {}, r"pass as_table\(x\)"),
        ([[1.5, 2], [3, 4]], {}, "cut to whole ones"),
    ],
)
def test_what_r_does_in_silence_warns(x, options, message):
    with pytest.warns(rc.InputWarning, match=message):
        rc.CrossTable(x, **options)
