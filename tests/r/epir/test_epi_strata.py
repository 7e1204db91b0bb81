"""epi_2by2 on strata, and the measures that it adds to epiR's."""

import pickle

import numpy as np
import pytest

from parity import oracle
from parity.case import Case
from parity.check import check
from parity.suites import all_suites
from rcompat import Table, epi_2by2
from rcompat._r.epir.releases.history import METHODS, RELEASES, design_of
from rcompat._r.epir.report.fields import MassocDetail
from rcompat._results.record import attribute_name
from rcompat._validation.r_process import session

STRATA = [[[120, 111], [80, 155]], [[161, 117], [130, 124]]]


@pytest.mark.live
@pytest.mark.parametrize("method", METHODS)
def test_berkeley_admissions(method):
    fields = session.ask("res <- datasets::UCBAdmissions").fields
    counts = np.reshape(fields["res"], (2, 2, 6), order="F")
    case = Case.of("UCBAdmissions", "epi_2by2", dat=Table(counts), method=method)
    suite = all_suites()["epi_2by2_strata"]
    outcome = check(suite, case, oracle.live(suite, case))
    assert not outcome.failures, outcome.explain()


def test_ten_thousand_strata():
    many, two = epi_2by2(STRATA * 5000, quirks=False), epi_2by2(STRATA, quirks=False)
    assert "chi2(9999)" in str(many)
    assert many.massoc_summary.est.tolist() == pytest.approx(two.massoc_summary.est.tolist())
    exact = two.massoc_detail.OR_strata_mle.lower
    assert np.array_equal(many.massoc_detail.OR_strata_mle.lower, np.tile(exact, 5000))


def test_the_added_measures_are_adjusted_are_no_keys_and_survive_pickle():
    res = pickle.loads(pickle.dumps(epi_2by2(STRATA)))
    detail = res.massoc_detail
    assert res.prevented_fraction.lower == 1 - detail.RR_mh_wald.upper
    assert res.attributable_fraction_from_odds.est == pytest.approx(1 - 1 / detail.OR_mh_wald.est)
    rates = epi_2by2([[3, 50], [7, 20]], "cohort.time")
    assert rates.prevented_fraction.lower == 1 - rates.massoc_detail.IRR_strata_wald.upper
    assert not any("fraction" in key for key in res)
    assert epi_2by2(STRATA, "cohort.time").attributable_fraction_from_odds is None


def test_sentences_tell_crude_from_adjusted():
    texts = epi_2by2(STRATA, "case.control", version="2.0.94").massoc_interp.text
    assert texts[0].startswith("With the strata pooled, exposure goes with 1.64 times the odds")
    assert texts[1].startswith("Within strata, exposure goes with 1.63 times the odds")


def test_the_declared_fields_are_those_of_the_designs():
    designs = [
        design_of(release, method, stratified)
        for release in RELEASES
        for method in METHODS
        for stratified in (False, True)
    ]
    names = {attribute_name(name) for design in designs for name in design.detail}
    assert names == set(MassocDetail.__annotations__)
