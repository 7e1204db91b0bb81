import os
import pickle
import subprocess
import sys

import numpy as np
import pytest

from rcompat import RUnavailable, chisq_test, epi_2by2, fisher_test, r2dtable, set_seed, verify
from rcompat._bridge import session
from rcompat._numerics.large_sample import chi_squared
from tests.ordinary_calls import CALLS, COHORT

live = pytest.mark.live
pytestmark = pytest.mark.filterwarnings("ignore::rcompat.QuirkWarning")


@live
@pytest.mark.parametrize("name", CALLS)
def test_every_result_is_confirmed(name):
    try:
        comparison = verify(CALLS[name]())
    except RUnavailable as error:
        assert name in ("breslow_day_test", "mcnemar_exact")  # Debian lacks their packages
        assert "install.packages" in str(error)  # noqa: PT017
    else:
        assert comparison.ok, comparison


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
def test_an_r_apart_is_stopped_at_its_time_limit():
    assert "time limit" in session.ask_apart("res <- Sys.sleep(30)", seconds=0.5).error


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
@pytest.mark.parametrize("stream", ["set.seed(3, 'Wichmann-Hill')", "rm(.Random.seed)"])
def test_the_users_r_is_left_as_it_was(stream):
    from rpy2.rinterface import evalr

    session.version("base")
    state = "paste(deparse(list(mget(ls(all.names = TRUE)), RNGkind(), search())), collapse = '')"
    evalr(f"x <- 1; res <- 2; chi_squared.test <- stop; runif(1); {stream}")
    before = evalr(state)[0]
    try:
        assert verify([CALLS["simulated"](), CALLS["simulated later"](), CALLS["epi_2by2"]()]).ok
        assert evalr(state)[0] == before
    finally:
        evalr("RNGkind('default'); rm(list = ls(all.names = TRUE))")


@live
def test_a_missing_r_package_names_the_command():
    with pytest.raises(RUnavailable, match=r'install\.packages\("nosuchpackage"\)'):
        session.version("nosuchpackage")


@pytest.mark.parametrize(
    ("setup", "command"),
    [
        ("os.environ['PATH'] = ''", "apt-get install"),
        ("os.environ['R_HOME'] = '.'; sys.modules['rpy2'] = None", "pip install"),
    ],
)
def test_a_missing_r_or_rpy2_names_the_command(setup, command):
    program = f"import os, sys, rcompat as r; {setup}; r.verify(r.fisher_test({COHORT}))"
    environment = {name: value for name, value in os.environ.items() if name != "R_HOME"}
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, env=environment)
    assert command in done.stderr.decode().splitlines()[-1]


def test_only_results_can_be_verified():
    with pytest.raises(TypeError, match=r"results\[1\] must be a result"):
        verify([fisher_test(COHORT), 0.05])


@live
def test_another_release_of_epir_is_named():
    comparison = verify(epi_2by2(COHORT, version="2.0.94", elab="Smoker"))
    assert not comparison.ok
    assert "matches epiR 2.0.94, but the installed epiR is 2.0.57" in str(comparison)
