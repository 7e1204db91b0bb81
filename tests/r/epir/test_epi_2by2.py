"""epi_2by2 on one stratum, where parity with R cannot tell."""

import math

import pytest

from rcompat import InputWarning, QuirkWarning, epi_2by2

COHORT = [[33, 1667], [27, 2273]]


def test_to_dict_has_a_number_where_the_attribute_has_one():
    res = epi_2by2(COHORT, quirks=False)
    assert res.to_dict()["massoc.detail"]["OR.strata.mle"] == dict(res.massoc_detail.OR_strata_mle)


def test_a_zero_cell_is_named():
    with pytest.warns(InputWarning, match=r"dat\[1, 1\].*Odds ratio"):
        res = epi_2by2([[10, 20], [30, 0]])
    assert math.isnan(res.massoc_detail.OR_strata_wald.est)


def test_only_a_field_that_is_read_warns_of_its_quirk():
    res = epi_2by2(COHORT)
    assert "1.65 (1.00, 2.74)" in str(res)
    with pytest.warns(QuirkWarning, match=r"1\.29994.*1\.653595"):
        assert res.massoc_detail.RR_strata_score.est == pytest.approx(1.29994, abs=5e-6)


def test_the_misprinted_odds_limit():
    keller = [[484, 385], [27, 90]]
    with pytest.warns(QuirkWarning):
        assert "1.26 (1.10 to 1.22)" in str(epi_2by2(keller, "case.control"))
    assert "1.26 (1.10 to 1.44)" in str(epi_2by2(keller, "case.control", quirks=False))


def test_sentences_carry_the_figures():
    res = epi_2by2(COHORT, interpret=True)
    assert "1.65 times the risk" in res.massoc_interp.text[0]
    assert all(text in str(res) for text in res.massoc_interp.text)


def test_editing_a_frame_leaves_the_result_alone():
    res = epi_2by2(COHORT)
    frame = res.massoc_summary
    frame.loc[0, "est"] = 0
    assert res.massoc_summary.est[0] == res.massoc_detail.RR_strata_wald.est
