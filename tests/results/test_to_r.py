"""The scripts of `to_r`, run by Rscript as a colleague would run them."""

import os
import subprocess

import pytest

from rcompat import Table, chisq_test, epi_2by2, fisher_test
from tests.ordinary_calls import CALLS, COHORT

pytestmark = [pytest.mark.live, pytest.mark.filterwarnings("ignore::rcompat.QuirkWarning")]

# tests/bridge/test_check_packages.py runs their scripts, in an R that has their packages.
NOT_IN_DEBIAN = ("CMHtest", "CrossTable", "GTest")
HOSTILE = ['a"); stop("x', "back\\slash\n`tick`", "'é漢🙂\t#", "$res <- 1"]


@pytest.fixture
def rscript(tmp_path):
    def run(script, **variables):
        (tmp_path / "script.R").write_text(script, encoding="ascii")
        environment = os.environ | {"TZ": "UTC", "LC_ALL": "C.UTF-8"} | variables
        command = ["Rscript", "--vanilla", tmp_path / "script.R"]
        return subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)

    return run


@pytest.mark.parametrize("name", [name for name in CALLS if name not in NOT_IN_DEBIAN])
@pytest.mark.slow
def test_the_script_passes_its_own_check(name, rscript):
    done = rscript(CALLS[name]().to_r(check=True))
    assert done.returncode == 0, done.stderr
    assert "R agrees" in done.stdout


def test_the_script_prints_what_python_prints(rscript):
    res = fisher_test(COHORT)
    assert rscript(res.to_r()).stdout == f"{res}\n"


@pytest.mark.parametrize(
    ("function", "field"), [(chisq_test, "p.value"), (epi_2by2, "OR.strata.cfield$est")]
)
def test_the_check_stops_when_a_number_differs(function, field, rscript):
    done = rscript(function(COHORT).to_r(check=True).replace("2273)", "2273.001)", 1))
    assert done.returncode != 0
    assert f"{field}: rcompat has" in done.stderr


@pytest.mark.parametrize("locale", ["C.UTF-8", "C"])
def test_labels_stay_text(locale, rscript):
    labels = {HOSTILE[0]: HOSTILE[:2], HOSTILE[1]: HOSTILE[2:]}
    script = chisq_test(Table(COHORT, labels), data_name=HOSTILE[0]).to_r(check=True)
    script += 'for (s in c(names(dimnames(x)), unlist(dimnames(x)))) cat("\\n", utf8ToInt(s))'
    done = rscript(script, LC_ALL=locale)
    codes = [line.split() for line in done.stdout.split("\n")[-6:]]
    assert ["".join(chr(int(code)) for code in line) for line in codes] == HOSTILE[:2] + HOSTILE


def test_the_script_lets_exact2x2_find_its_own_function(rscript, tmp_path):
    """A stand-in for that package, which like it looks for `exact2x2` where it was called."""
    package = tmp_path / "exact2x2"
    (package / "R").mkdir(parents=True)
    (package / "DESCRIPTION").write_text("Package: exact2x2\nVersion: 0.1\n")
    (package / "NAMESPACE").write_text("export(exact2x2, mcnemar.exact)\n")
    (package / "R" / "stand-in.R").write_text(
        'exact2x2 <- function() list(by = "the package")\n'
        'mcnemar.exact <- function(...) get("exact2x2", parent.frame())()\n'
    )
    (library := tmp_path / "library").mkdir()
    subprocess.run(["R", "CMD", "INSTALL", "-l", library, package], check=True, capture_output=True)
    assert "the package" in rscript(CALLS["mcnemar_exact"]().to_r(), R_LIBS=str(library)).stdout
