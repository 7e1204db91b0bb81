import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from rcompat import (
    RUnavailable,
    chisq_test,
    epi_2by2,
    fisher_test,
    installed_versions,
    local_options,
    r2dtable,
    set_seed,
    verify,
)
from rcompat._calls.functions import FUNCTIONS
from rcompat._calls.script import r_package
from rcompat._numerics.large_sample import chi_squared
from rcompat._validation.r_process import session
from rcompat._validation.r_process.process import find_rscript
from tests.ordinary_calls import CALLS, COHORT

live = pytest.mark.live
pytestmark = pytest.mark.filterwarnings("ignore::rcompat.QuirkWarning")


@live
@pytest.mark.every_r
@pytest.mark.parametrize("name", CALLS)
def test_every_result_is_confirmed(name):
    with local_options(**installed_versions()):
        res = CALLS[name]()
    package = r_package(res._call.function)
    if package and not session.installed(package) and not FUNCTIONS[res._call.function].recipe:
        with pytest.raises(RUnavailable, match=rf'install\.packages\("{package}"\)'):
            verify(res)
        return
    comparison = verify(res)
    assert comparison.ok, comparison
    assert "options(" not in str(comparison)
    if package and name != "woolf_test about mh":
        assert (package in comparison.versions) != ("rcompat's own definition" in str(comparison))


@live
def test_a_recipe_stands_in_for_vcd_and_says_so(monkeypatch):
    ask, installed = session.ask, session.installed
    monkeypatch.setattr(session, "installed", lambda name: name != "vcd" and installed(name))
    monkeypatch.setattr(session, "ask", lambda text: ask(text.replace('("vcd"', '("absent"')))
    comparison = verify(CALLS["woolf_test"]())
    assert comparison.ok
    assert "vcd is not installed" in str(comparison)


@live
def test_a_wrong_number_is_shown(monkeypatch):
    monkeypatch.setattr(chi_squared, "upper_tail", lambda statistic, df: 0.0654837)
    comparison = verify([fisher_test(COHORT), chisq_test(COHORT)])
    wrong = comparison.to_frame().query("verdict != 'agrees'")
    assert not comparison.ok
    assert wrong[["result", "field", "rcompat"]].values.tolist() == [
        ["1: chisq_test", "p.value", 0.0654837]
    ]
    assert wrong.relative_error.item() == pytest.approx(6.4e-7, rel=0.01)
    assert "NOT OK" in str(comparison)


@live
def test_a_looser_tolerance_shows_the_true_error_and_its_reason():
    rows = [[50_835, 83_668, 68_772], [3, 3, 4], [5, 3, 1]]
    comparison = verify(fisher_test(rows, workspace=2e7))
    row = comparison.to_frame().set_index("field").loc["p.value"]
    assert row.verdict == "agrees"
    assert row.relative_error == pytest.approx(abs(row.R / row.rcompat - 1), rel=1e-3)
    assert row.relative_error > 1e-9
    assert f"Looser tolerance: {row.reason}" in str(comparison)


@live
def test_a_departure_has_its_reason_and_is_not_agreement():
    frame = verify(epi_2by2(COHORT, quirks=False)).to_frame().set_index("field")
    for field, reason in (
        ("OR.strata.cfield$lower", "Cornfield"),
        ("RR.strata.score$est", "quirks"),
    ):
        assert frame.verdict[f"massoc.detail${field}"] == "departs"
        assert reason in frame.reason[f"massoc.detail${field}"]


@live
@pytest.mark.parametrize("rows", [[[1, 78], [1406551982, 2642326796]], [[2e9] * 3, [1, 2, 3]]])
def test_nothing_is_verified_where_r_gives_up(rows):
    comparison = verify(fisher_test(rows))
    assert list(comparison.to_frame().verdict) == ["departs"]
    assert not comparison.ok


@live
def test_a_table_that_crashes_r_does_not_crash_python():
    frame = verify(fisher_test([[49500, 49500, 9], [1, 2, 4]])).to_frame()
    assert list(frame.verdict) == ["departs"]
    assert "R crashed" in frame.R.item()
    assert "fills the workspace" in frame.reason.item()


@live
@pytest.mark.parametrize(
    ("source", "error"),
    [("system('sleep 30')", "time limit of 0.2"), ("tools::pskill(Sys.getpid(), 9)", "R crashed")],
)
def test_an_r_that_hangs_or_dies_is_replaced(source, error):
    assert error in session.ask(source, seconds=0.2).error
    assert verify(fisher_test(COHORT)).ok


@live
def test_threads_get_their_own_answers():
    results = [fisher_test([[n, 7], [3, 9]]) for n in range(16)]
    with ThreadPoolExecutor(4) as threads:
        assert all(threads.map(verify, results))


@live
def test_the_print_options_go_to_r():
    with local_options(OutDec=",", scipen=5):
        res = chisq_test(COHORT, simulate_p_value=True, B=1e5)
    with local_options(digits=4, width=30):
        assert verify(res).ok


@live
def test_a_simulation_without_quirks_departs_and_leaves_the_stream_alone():
    def simulated():
        set_seed(1)
        return fisher_test([[300000, 1, 1]] * 2, simulate_p_value=True, B=200, quirks=False)

    comparison = verify(simulated())
    following = r2dtable(5, [30, 20], [25, 25])
    simulated()
    assert np.array_equal(following, r2dtable(5, [30, 20], [25, 25]))
    assert comparison.ok
    assert comparison.to_frame().set_index("field").verdict["p.value"] == "departs"


@live
def test_the_report_is_one_file_with_its_text_escaped(tmp_path):
    comparison = verify({"<b>": chisq_test(COHORT, data_name="<script>")})
    comparison.to_html(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;" in page
    assert f"R {comparison.versions['R']}" in page
    assert not any(part in page for part in ("<script", "<b>", "src=", "href="))
    assert str(pickle.loads(pickle.dumps(comparison))) == str(comparison)


@live
def test_python_is_left_as_it_was_and_r_ends_with_it(tmp_path):
    program = """
import locale, os, signal, sys, rcompat
from rcompat._validation.r_process import session
sys.modules["rpy2"] = None
state = lambda: (dict(os.environ), locale.setlocale(locale.LC_ALL), signal.getsignal(signal.SIGINT))
before = state()
assert rcompat.verify(rcompat.chisq_test({"é": 20, "漢": 40})).ok and state() == before
print(*(int(session.ask("res <- Sys.getpid()").fields["res"][0]) for _ in range(2)))
"""
    environment = os.environ | {"TMPDIR": str(tmp_path), "LC_ALL": "C", "PYTHONUTF8": "1"}
    printed = subprocess.check_output([sys.executable, "-c", program], env=environment)
    first, second = map(int, printed.split())
    assert first == second
    assert list(tmp_path.iterdir()) == []
    with pytest.raises(ProcessLookupError):
        os.kill(first, 0)


@live
def test_r_is_found_under_r_home(monkeypatch):
    monkeypatch.setenv("R_HOME", session.ask("res <- R.home()").fields["res"][0])
    monkeypatch.setenv("PATH", "")
    assert find_rscript().startswith(os.environ["R_HOME"])


def test_an_r_that_is_missing_or_does_not_start_is_named(monkeypatch, tmp_path):
    monkeypatch.delenv("R_HOME", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RUnavailable, match="apt-get install"):
        verify(fisher_test(COHORT))
    (tmp_path / "Rscript").write_text("#!/bin/sh\necho libR.so is missing\nexit 3\n")
    (tmp_path / "Rscript").chmod(0o700)
    with pytest.raises(RUnavailable, match=r"did not start.*status 3.*libR\.so is missing"):
        installed_versions()


def test_only_results_can_be_verified():
    with pytest.raises(TypeError, match=r"results\[1\] must be a result"):
        verify([fisher_test(COHORT), 0.05])


@live
def test_other_releases_are_named_first_with_the_line_that_matches_them():
    here = installed_versions()
    with local_options(R="4.3.1"):
        comparison = verify(epi_2by2(COHORT, version="2.0.94", elab="Smoker"))
    first = str(comparison).partition("\n")[0]
    assert not comparison.ok
    assert "matched R 4.3.1 and epiR 2.0.94" in first
    assert f'options(R="{here["R"]}", epiR="{here["epiR"]}")' in first
