"""Whatever quirks=False changes has an independent reference, and equals it."""

import numpy as np
import pytest

from rcompat import epi_2by2
from rcompat._r.epir.measures.catalogue import measures_for
from rcompat._r.epir.quirks import faults
from rcompat._r.epir.releases.history import METHODS, RELEASES, design_of
from rcompat._r.epir.study import Cells, Study
from tests.r.epir.references import right_values

pytestmark = pytest.mark.filterwarnings("ignore::rcompat.InputWarning")

STUDIES = {
    "harmful": ((12, 30, 9, 141), (40, 7, 55, 160), (6, 5, 3, 4)),
    "protective": ((3, 5, 11, 2), (5, 4, 9, 2)),
    "opposed": ((300, 10, 10, 300), (10, 300, 300, 10)),
    "strong": ((300, 20, 15, 310), (200, 30, 20, 250)),
    "no exposed case": ((0, 12, 7, 9), (0, 5, 2, 3)),
    "no unexposed case": ((4, 9, 0, 6), (3, 8, 0, 11)),
}
MEASURES = measures_for("RR")
FAULTS = {name: fault for name, fault in vars(faults).items() if name.isupper()}
# The rows of the printed table are worked out for the crude table alone.
OF_THE_CRUDE_TABLE = "risk.", "rate.", "odds."


def values(study, name, quirks):
    cells = Cells(*np.array(STUDIES[study], dtype=float).T)
    study = Study(cells, 0.95, 1.0, MEASURES, quirks)
    return np.transpose((study.pooled if name.startswith(OF_THE_CRUDE_TABLE) else study)[name])


def agree(ours, right):
    return np.allclose(ours, right, rtol=1e-7, atol=1e-300, equal_nan=True)


def test_every_measure_has_a_reference():
    assert MEASURES.keys() <= right_values(STUDIES["harmful"]).keys()


@pytest.mark.parametrize("study", STUDIES)
def test_every_measure_equals_its_reference(study):
    right = right_values(STUDIES[study])
    pairs = {name: (values(study, name, {}), right[name]) for name in MEASURES}
    assert {name: pair for name, pair in pairs.items() if not agree(*pair)} == {}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_shows_in_a_study_that_has_a_reference(name):
    fault = FAULTS[name]
    assert fault.keys() <= MEASURES.keys()
    assert any(
        not agree(values(study, measure, fault), right_values(STUDIES[study])[measure])
        for study in STUDIES
        for measure in fault
    )


def test_the_faults_are_those_of_the_releases():
    designs = (design_of(r, m, strata) for r in RELEASES for m in METHODS for strata in (0, 1))
    used = {id(fault) for design in designs for fault in design.faults}
    assert used == set(map(id, FAULTS.values()))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("version", ["2.0.57", "2.0.59", "2.0.86", "2.0.94"])
@pytest.mark.parametrize("stratified", [False, True])
def test_quirks_false_gives_the_references(method, version, stratified):
    strata = STUDIES["harmful"]
    right, tables = right_values(strata), np.reshape(strata, (-1, 2, 2))
    if version < "2.0.84":
        right = right if stratified else {name: rows[:1] for name, rows in right.items()}
        tables = tables if stratified else tables[0]
    elif not stratified:
        right = {name: right[name.replace("strata", "crude")] for name in right}
        tables = tables.sum(axis=0)
    res = epi_2by2(tables.tolist(), method, units=1, version=version, quirks=False)
    for name, frame in res.massoc_detail.items():
        # The E-value of an odds ratio has its own test.
        if name != "chi2.correction" and (name[0], method) != ("E", "case.control"):
            start = 2 * name.endswith("fisher")
            ours = np.column_stack([frame[key] for key in list(frame)[start:]])
            assert agree(ours, right[name][:, start:]), name


@pytest.mark.parametrize(("cases", "power"), [(5, 0.5), (4, 1)])
def test_the_odds_ratio_of_a_common_outcome_enters_the_e_value_by_its_root(cases, power):
    table = [[cases - 1, 21], [1, 79 - cases]]
    detail = epi_2by2(table, "case.control", version="2.0.94").massoc_detail
    g = detail.E_strata_wald.est
    assert g * g / (2 * g - 1) == pytest.approx(detail.OR_strata_wald.est**power)
