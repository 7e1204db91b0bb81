"""`rcompat compare`, run as a user runs it: statuses, notebooks, workers and bad cases."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import rcompat as rc
from rcompat._validation import command
from rcompat._validation.answers.statistic import as_plain
from rcompat._validation.check.deadline import Deadline
from rcompat._validation.compare import saved
from tests.validation.ports import DATA, SAVED

pytestmark = pytest.mark.usefixtures("folder")
live = pytest.mark.live
IMPORT = "from rcompat import chisq_test\n"
TEST = "chisq_test([[21, 14], [9, 26]], correct=False)\n"


@pytest.fixture
def one(folder):
    """The pinned run with only its first call, which TEST ports."""
    side = saved.load(SAVED)
    Path("a.R").write_text("as it was\n")
    files = {Path("a.R"): saved.checksum_of(Path("a.R"))}
    side = side._replace(statistics=side.statistics[:1], files=files)
    Path("run.json").write_text(saved.as_saved(side, Path("run.json")))


@pytest.fixture
def compare(one, capsys):
    def run(source, *flags, name="my port.py", r="run.json"):
        Path(name).write_text(source)
        Path("out.json").write_text('{"pairs": []}')
        status = command.main(["compare", r, name, "--json", "out.json", *flags])
        pairs = json.loads(Path("out.json").read_text())["pairs"]
        return status, [pair["verdict"] for pair in pairs], "".join(capsys.readouterr())

    return run


def test_a_run_that_was_saved_in_format_1_opens_whole():
    content = json.loads(SAVED.read_text())
    assert content["format"] == 1
    side = saved.load(SAVED)
    assert len(side.statistics) == 79
    for statistic, stored in zip(side.statistics, content["calls"], strict=True):
        assert as_plain(statistic)[: len(stored)] == stored
    assert saved.changes(side) == ([], [])


def flattened(value):
    if isinstance(value, dict):
        return flattened(list(value.items()))
    return (
        [x for part in value for x in flattened(part)]
        if isinstance(value, list | tuple)
        else [value]
    )


@live
@pytest.mark.slow
def test_a_run_that_is_saved_today_has_the_same_calls_and_no_values(capsys):
    shutil.copy(DATA / "saved_1.R", "a.R")
    assert command.main(["check", "a.R", "--save", "a.json"]) == 0
    new, old = (saved.load(path).statistics for path in (Path("a.json"), SAVED))
    for first, second in zip(new, old, strict=True):
        assert first._replace(facets=()) == second._replace(facets=())
        assert flattened(first.facets) == pytest.approx(flattened(second.facets), nan_ok=True)
    # This is the first subject's w.
    assert "89.146" not in Path("a.json").read_text()


def test_the_port_runs_unchanged_and_needs_no_r(compare, monkeypatch):
    monkeypatch.setenv("PATH", "")
    source = (
        "import sys, rcompat as r\n"
        "assert __name__ == '__main__' and len(sys.argv) == 1\n"
        "counts = [[21, 14], [9, 26]]\n"
        "print(r.chisq_test(counts, correct=False))\n"
    )
    status, verdicts, out = compare(source + "r.chisq_test(counts, correct=False)", "--strict")
    assert (status, verdicts) == (0, ["agrees"])
    assert "R line 11  my port.py:4  chisq.test  agrees" in out
    assert "data:  counts" in Path("run.rcompat.log").read_text()


@pytest.mark.parametrize(
    ("source", "flags", "status", "verdicts", "words"),
    [
        ("", [], 1, ["missing"], "DIFFERENT"),
        (TEST + "chisq_test([5, 9])", [], 0, ["agrees", "extra"], "OK"),
        (TEST + "chisq_test([5, 9])", ["--strict"], 1, ["agrees", "extra"], "NOT ALL COMPARED"),
        (TEST + "1 / 0", [], 2, ["agrees"], "ZeroDivisionError"),
        (TEST + "import os; os.abort()", [], 2, ["agrees"], "INCOMPLETE"),
        pytest.param(
            *(TEST + "import time; time.sleep(60)", ["--timeout", "6"], 2, ["agrees"], "--timeout"),
            marks=pytest.mark.slow,
        ),
        ("import rcompat; rcompat.GTest([[21, 14], [9, 26]])", [], 1, ["differs"], "method"),
        (
            "import rcompat; rcompat.fisher_test([[21, 14], [9, 26]])",
            [],
            1,
            ["missing", "extra"],
            "On the same data",
        ),
        (
            TEST.replace("False", "True"),
            ["--ignore", "p.value", "--ignore", "statistic"],
            0,
            ["agrees"],
            "Differences in p_value and statistic are accepted",
        ),
    ],
)
def test_statuses(compare, source, flags, status, verdicts, words):
    found = compare(IMPORT + source, *flags)
    assert found[:2] == (status, verdicts)
    assert words in found[2]


@pytest.mark.slow
def test_rtol_is_only_for_numbers_that_are_not_rcompats(compare):
    scipy = "from scipy.stats import chi2_contingency as f\nf([[21, 14], [9, 26]])"
    status, _, out = compare(scipy, "--rtol", "0.9")
    assert (status, "within 0.9 (--rtol)" in out) == (0, True)
    assert compare(IMPORT + TEST.replace("False", "True"), "--rtol", "0.9")[0] == 1


@pytest.mark.parametrize("method", [pytest.param("fork", marks=pytest.mark.slow), "spawn"])
def test_calls_in_worker_processes_are_seen(compare, method):
    source = (
        f"{IMPORT}import multiprocessing\n"
        f"def work(): {TEST}"
        "if __name__ == '__main__':\n"
        f"    with multiprocessing.get_context('{method}').Pool(1) as pool: pool.apply(work)\n"
    )
    status, verdicts, out = compare(source, "--strict")
    assert (status, verdicts, "port.py:3" in out) == (0, ["agrees"], True)


def test_a_process_that_cannot_be_watched_is_named(compare):
    child = "import subprocess, sys; subprocess.run([sys.executable, '-I', '-c', '1'])"
    status, _, out = compare(IMPORT + TEST + child)
    assert (status, "NOT ALL SEEN" in out) == (0, True)


def notebook(*sources):
    cells = [{"cell_type": "code", "source": text.splitlines(True)} for text in sources]
    return json.dumps({"cells": [{"cell_type": "markdown", "source": "Title"}, *cells]})


def test_a_notebook_is_run_and_reported_by_cell(compare):
    cells = "%matplotlib inline\n!pip install x\n" + IMPORT, f"%%time\ndisplay(1)\n{TEST}"
    status, verdicts, out = compare(notebook(*cells, "%%bash\nls", "absent"), name="a.ipynb")
    assert (status, verdicts) == (2, ["agrees"])
    for words in ("a.ipynb cell 3:3", "cell 4: a magic command", "stopped in cell 5", "NameError"):
        assert words in out


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda text: text[:-40], "is damaged"),
        (lambda text: text.replace("21.0", "22.0"), "is damaged"),
        (lambda text: "[]", "is damaged"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "from a later release"),
    ],
)
def test_a_saved_run_that_cannot_be_trusted_is_refused_before_the_port_runs(compare, change, words):
    Path("run.json").write_text(change(Path("run.json").read_text()))
    status, _, out = compare("open('ran', 'w')")
    assert (status, words in out, Path("ran").exists()) == (2, True, False)


def test_a_change_since_the_save_fails_the_test(one):
    Path("port.py").write_text(IMPORT + TEST)
    Path("a.R").write_bytes(b"as it was\r\n")
    comparison = rc.compare("run.json", Path("port.py"))
    comparison.assert_ok()
    assert comparison.to_frame()[["r_line", "python_function", "verdict"]].values.tolist() == [
        [11, "rcompat.chisq_test", "agrees"]
    ]
    page = comparison.to_html("page.html")
    assert Path("page.html").read_text("utf-8") == page
    for words in ("A 21 14", saved.checksum_of(Path("port.py")), "Signature"):
        assert words in re.sub(" +", " ", page)
    Path("a.R").write_text("changed\n")
    with pytest.raises(AssertionError, match=r"(?s)a\.R has changed since.*OUT OF DATE"):
        rc.compare("run.json", "port.py").assert_ok()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["port.py", "a.R"], "Name the R side first"),
        (["run.json", "bad.ipynb"], "not a notebook"),
        (["run.json", "port.py", "--ignore", "odds"], "ignore takes"),
        (["run.json", "port.py", "--rtol", "0"], "between 0 and 1"),
        (["run.json", "port.py", "--json", "port.py"], "would overwrite"),
        (["a.R", "port.py", "--rscript", "no-such-r"], "check --save"),
    ],
)
def test_what_cannot_work_is_refused_before_the_port_runs(one, arguments, words, capsys):
    Path("port.py").write_text("open('ran', 'w')")
    Path("bad.ipynb").write_text("{}")
    assert command.main(["compare", *arguments]) == 2
    assert words in "".join(capsys.readouterr())
    assert not Path("ran").exists()


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process.")
@pytest.mark.slow
def test_ctrl_c_ends_the_port_and_its_workers_and_reports_the_calls_so_far(one):
    child = "subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(60)'])"
    Path("port.py").write_text(
        f"import os, subprocess, sys\n{IMPORT}{TEST}child = {child}\n"
        "print(child.pid, file=open('p', 'w'), flush=True); os.rename('p', 'pid'); child.wait()"
    )
    arguments = [sys.executable, "-m", "rcompat", "compare", "run.json", "port.py"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as process:
        while not Path("pid").exists() and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        out = process.communicate(timeout=30)[0]
    assert (process.returncode, "agrees 1" in out, "was interrupted" in out) == (2, True, True)
    state = subprocess.run(
        ["ps", "-o", "stat=", "-p", Path("pid").read_text().strip()], capture_output=True
    )
    assert state.stdout.strip()[:1] in (b"", b"Z")


@live
@pytest.mark.slow
def test_r_is_run_and_what_it_computed_before_it_failed_is_compared(compare):
    Path("b.R").write_text(
        "m <- matrix(c(21, 9, 14, 26), 2)\n"
        "for (i in 1:2) chisq.test(m, correct = FALSE)\n"
        "try(chisq.test(-m)); ks.test(1:5, 3:9 + 0.5)\n"
        "stop('no data')\n"
    )
    status, verdicts, out = compare(IMPORT + TEST, r="b.R")
    assert (status, verdicts, "no data" in out) == (2, ["agrees", "unsupported"], True)


@live
@pytest.mark.slow
def test_a_wrong_pass_is_caught_even_if_its_twin_in_r_has_a_partner(compare):
    Path("b.R").write_text("for (k in c(1, 2, 1)) chisq.test(c(20, 30 + k))\n")
    source = IMPORT + "for k in (1, 2, 4): chisq_test([20, 30 + k])"
    assert compare(source, r="b.R")[:2] == (1, ["differs", "agrees"])


def test_any_change_but_that_of_line_endings_is_noticed():
    side = saved.load(SAVED)._replace(files={Path("a.R"): None})
    text = b"x <- 1\n" * 99
    Path("a.R").write_bytes(text)
    side.files[Path("a.R")] = saved.checksum_of(Path("a.R"))
    for extra in (b"", *(b"%d" % number for number in range(9))):
        Path("a.R").write_bytes(text.replace(b"\n", b"\r\n") + extra)
        assert len(saved.changes(side)[0]) == len(extra)


def test_a_deadline_that_is_not_to_interrupt_only_stops_the_script():
    reasons = []
    with Deadline(0.01, reasons.append, interrupts=False) as deadline:
        while not reasons:
            time.sleep(0.01)
    assert (deadline.has_passed, reasons) == (True, ["was stopped after 0.01 seconds (--timeout)"])
