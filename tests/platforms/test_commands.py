"""`check`, `compare` and `verify` against the stand-in for Rscript. They need no R."""

import io
import json
import os
import subprocess
import sys
import time
import venv
from pathlib import Path

import pytest

import rcompat
from rcompat._validation import command
from rcompat._validation.r_process import session
from tests.platforms import stand_in
from tests.platforms.stand_in import ANALYSIS, COUNTS, HANGS
from tests.validation.conftest import folder  # noqa: F401

pytestmark = pytest.mark.usefixtures("folder")
on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows behaves so")
PORT = f"""\
from rcompat import chisq_test, fisher_test
from scipy import stats
chisq_test({COUNTS})
fisher_test({COUNTS})
stats.ttest_ind([1.2, 3.4, 2.2, 5.1], [4.4, 6.1, 5.9, 8.3], equal_var=False)
"""


@pytest.fixture
def rscript(tmp_path):
    return str(stand_in.install(tmp_path / "Program Files" / "Rå" / "bin")).removesuffix(".exe")


def written(name, text=ANALYSIS):
    (path := Path(name)).parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return str(path)


def checked(rscript, *arguments):
    status = command.main(["check", *arguments, "--rscript", rscript, "--json", "out.json"])
    calls = json.loads(Path("out.json").read_bytes())["calls"]
    return status, [call["verdict"] for call in calls]


@pytest.mark.parametrize(
    "name", ["my étude & 表.R", "/".join(["a long name of a folder" * 2] * 7) + "/a.R"], ids=len
)
def test_a_script_is_checked_whatever_its_path(rscript, name):
    assert checked(rscript, written(name)) == (0, ["agrees", "agrees", "unsupported"])


@pytest.mark.parametrize("place", ["study", pytest.param("study [2]", marks=on_windows)])
def test_wildcards_are_expanded(rscript, place):
    written(f"{place}/a.R"), written(f"{place}/b.R"), written(f"{place}/notes.txt")
    status, verdicts = checked(rscript, f"{place}/*.R", "--log", "out.log")
    assert (status, verdicts.count("agrees")) == (0, 4)


def test_a_progress_line_is_written_over_and_wiped(rscript, monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    checked(rscript, written("a.R"))
    *shown, wiping, rest = terminal.getvalue().split("\r")
    assert "a.R" in shown[0]
    assert (wiping, rest) == (" " * len(shown[-1].rstrip()), "")
    assert not {"\n", "\x1b"} & set(terminal.getvalue())


def assert_the_beats_stop():
    time.sleep(0.3)
    before = Path("beats").stat().st_size
    time.sleep(0.5)
    assert Path("beats").stat().st_size == before > 0


@pytest.mark.slow
def test_a_time_limit_ends_all_that_the_script_started(rscript, capsys):
    status, _ = checked(rscript, written("a.R", ANALYSIS + HANGS), "--timeout", "10")
    assert status == 2
    assert "(--timeout)" in capsys.readouterr().out
    assert_the_beats_stop()


@on_windows
def test_killing_rcompat_ends_all_that_the_script_started(rscript, tmp_path):
    arguments = "check", written("a.R", ANALYSIS + HANGS), "--rscript", rscript
    variables = {"PYTHONPATH": str(Path(rcompat.__file__).parents[1]), "TMPDIR": str(tmp_path)}
    line = [sys.executable, "-m", "rcompat", *arguments]
    with subprocess.Popen(line, env=os.environ | variables) as process:
        while not Path("beats").exists() and process.poll() is None:
            time.sleep(0.1)
        time.sleep(0.2)
        process.kill()
    assert_the_beats_stop()


@pytest.mark.slow
@pytest.mark.parametrize(("port", "is_ok"), [(PORT, True), (PORT.replace("False", "True"), False)])
def test_a_port_is_compared(rscript, port, is_ok):
    result = rcompat.compare(written("é 1.R"), written("é 1.py", port), rscript=rscript)
    assert result.ok is is_ok
    assert list(result.to_frame().python_line) == [3, 4, 5]


@on_windows
def test_the_port_is_the_main_process_in_a_virtual_environment(tmp_path, monkeypatch):
    """There python.exe is a launcher, and the port runs in its child."""
    from rcompat._validation.capture.python.running import Port
    from rcompat._validation.capture.scripts import read_script

    venv.create(tmp_path / "my venv", system_site_packages=True)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "my venv" / "Scripts" / "python.exe"))
    (private := tmp_path / "private").mkdir()
    monkeypatch.setenv("PYTHONPATH", str(Path(rcompat.__file__).parents[1]))
    port = Port(read_script(Path(written("port.py", PORT))), private, False)
    assert len(list(port.calls())) == 3
    port.child.close()
    assert not port.failure()
    assert [path.name for path in private.glob("*.records")] == ["main.records"]


@pytest.mark.parametrize(("correct", "is_ok"), [(True, True), (False, False)])
def test_a_result_is_verified(rscript, correct, is_ok):
    with session.choosing(rscript), rcompat.local_options(R="4.2.2"):
        assert rcompat.verify(rcompat.chisq_test(COUNTS, correct=correct)).ok is is_ok
