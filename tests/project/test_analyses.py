"""Each port in examples/analyses prints what its R script prints, byte for byte.

The .txt beside a script is its output in R 4.2.2 with epiR 2.0.57. To record one, run
`Rscript NAME.R > NAME.txt` in that folder.
"""

import os
import runpy
import subprocess
from pathlib import Path

import pytest

import rcompat

FOLDER = Path(__file__).parents[2] / "examples" / "analyses"
NAMES = sorted(path.stem for path in FOLDER.glob("*.R"))

# R warns of small expected counts in some of them. Any other warning fails the test.
pytestmark = pytest.mark.filterwarnings("ignore::rcompat.RWarning")


@pytest.fixture
def port_output(capsys, monkeypatch):
    def run(name):
        monkeypatch.chdir(FOLDER)
        runpy.run_path(f"{name}.py")
        return capsys.readouterr().out

    return run


def in_r(*arguments):
    command, environment = ["Rscript", *arguments], os.environ | {"TZ": "UTC"}
    done = subprocess.run(command, cwd=FOLDER, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def releases():
    """Those of R, and of the packages that the scripts load where they are installed."""
    source = """cat("R", format(getRversion()), "")
    for (p in c("epiR", "epitools"))
      if (nzchar(system.file(package = p))) cat(p, format(packageVersion(p)), "")"""
    words = in_r("-e", source).split()
    return dict(zip(words[::2], words[1::2], strict=True))


def test_there_are_fifteen_or_more():
    assert len(NAMES) >= 15
    assert sorted(path.stem for path in FOLDER.glob("*.py")) == NAMES


@pytest.mark.parametrize("name", NAMES)
def test_a_port_prints_what_r_printed(name, port_output):
    assert port_output(name) == (FOLDER / f"{name}.txt").read_text(encoding="utf-8")


@pytest.mark.live
@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_a_port_prints_what_live_r_prints(name, port_output, releases):
    script = (FOLDER / f"{name}.R").read_text(encoding="utf-8")
    for package in ("epiR", "epitools"):
        if f"library({package})" in script and package not in releases:
            pytest.skip(f"this R lacks {package}")
    with rcompat.local_options(R=releases["R"], epiR=releases.get("epiR", "2.0.57")):
        assert port_output(name) == in_r(f"{name}.R")
