"""`rcompat check`, run as a user runs it."""

import functools
import hashlib
import html
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import rcompat as rc
from rcompat._calls import functions
from rcompat._calls.functions import FUNCTIONS
from rcompat._numerics.large_sample import chi_squared
from rcompat._results.values import Number
from rcompat._validation import command

pytestmark = pytest.mark.usefixtures("folder")
live = pytest.mark.live
TEST = "chisq.test(matrix(c(33, 27, 1667, 2273), 2))\n"
ANALYSIS = """\
set.seed(3); lc <- matrix(c(33, 27, 1667, 2273), 2, dimnames = list(c("<b>'", "x\\ny"), NULL))
stats::chisq.test(lc, correct = FALSE)
for (level in c(0.9, 0.9))
  print(lc |> fisher.test(conf.level = level))
invisible(runif(3)); options(digits = 4, OutDec = ",")
chisq.test(matrix(c(4, 2, 3, 1, 5, 2), 2), simulate.p.value = TRUE, B = 300)
with(data.frame(a = rep(c("p", "Q"), 500), b = rep(c(0, 0, 1, 1), 250)), chisq.test(a, b))
do.call(chisq.test, list(rep(c("p", "Q"), 500), rep(c(TRUE, FALSE), each = 500)))
pairwise.prop.test(c(15, 25, 40), rep(100, 3), alt = "g")
p.adjust(c(a = 0.01, b = (function() invisible(binom.test(2, 10))$p.value)()))
source("more.R")
epitools::riskratio(table(mtcars$vs, mtcars$am))
write(runif(1), "drawn.txt")
"""


@live
def test_a_whole_analysis_is_seen_repeated_and_left_unchanged(check):
    Path("more.R").write_text("print(mcnemar.test(lc))\nx <- t.test(extra ~ group, sleep)\n")
    status, seen, _ = check(ANALYSIS, "--python", "port.py", "--html", "page.html")
    lines = [2, 3, 3, 6, 7, 8, 9, 10, 10, 11, 11, 12]
    names = ["chisq", "fisher", "fisher", "chisq", "chisq", "chisq", "pairwise.prop", "binom"]
    names = [f"{name}.test" for name in names] + ["p.adjust", "mcnemar.test", "t.test", "riskratio"]
    verdicts = ["unsupported" if name == "t.test" else "agrees" for name in names]
    assert (status, seen) == (0, list(zip(lines, names, verdicts, strict=True)))

    drawn = Path("drawn.txt").read_text()
    together = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    alone = subprocess.run(["Rscript", "my analysis.R"], **together).stdout
    assert (Path("my analysis.rcompat.log").read_text(), Path("drawn.txt").read_text()) == (
        alone,
        drawn,
    )

    environment = os.environ | {"PATH": "", "PYTHONWARNINGS": "ignore"}
    ported = subprocess.run([sys.executable, "port.py"], env=environment, **together).stdout
    # do.call() has R print the subjects' own values, which the port must not hold.
    alone = re.sub(r'data:  c\("p".*?FALSE\)', "data:  x", alone, flags=re.DOTALL)
    assert ported.startswith(alone[: alone.index("P value adjustment")])
    assert ported.rstrip().endswith(alone[alone.index("$data") :].partition("Warning")[0].rstrip())

    page, code = Path("page.html").read_text(), Path("port.py").read_text()
    assert hashlib.sha256(ANALYSIS.encode()).hexdigest() in page
    assert "mtcars$vs" in page
    assert "<b>" not in page
    assert all(text.count("Q") < 10 for text in (page, code, Path("out.json").read_text()))


@live
def test_a_wrong_number_differs(check, monkeypatch):
    monkeypatch.setattr(chi_squared, "upper_tail", lambda statistic, df: 0.0654837)
    status, seen, out = check(TEST)
    assert (status, seen) == (1, [(1, "chisq.test", "differs")])
    assert "p.value: rcompat 0.0654837, R 0.06548" in out


@live
def test_a_fault_of_rcompats_own_does_not_cost_the_other_calls(check, monkeypatch):
    monkeypatch.setattr(chi_squared, "upper_tail", lambda statistic, df: 1 / 0)
    status, seen, out = check(TEST + "binom.test(2, 10)")
    assert (status, [call[2] for call in seen]) == (1, ["differs", "agrees"])
    assert "rcompat failed with ZeroDivisionError" in out


@live
def test_labels_that_r_takes_from_names_and_from_the_script_are_repeated(check):
    status, seen, _ = check(
        "cases <- c(no = 15, yes = 41); years <- c(19017, 28010); epitools::rateratio(cases, years)"
    )
    assert (status, seen) == (0, [(1, "rateratio", "agrees")])


@live
def test_faults_of_r_and_misread_input_are_pointed_out(check):
    status, seen, out = check(
        "fisher.test(matrix(c(75, 1, 1, 900), 2))\n"
        "try(fisher.test(matrix(c(1, 1406551982, 78, 2642326796), 2)))\n"
        "tryCatch(chisq.test(addmargins(as.table(diag(2) + 1))), warning = identity)\n"
        "try(chisq.test(-1:3))\n"
    )
    assert (status, [call[2] for call in seen]) == (0, ["agrees", "departs", "agrees", "agrees"])
    for part in ("4.5036e+15", "40571.96", "rcompat answers: p = 1.875e-13", "totals", "refused"):
        assert part in out


@live
@pytest.mark.parametrize(
    ("rest", "message"),
    [
        ("stop('no data')\n1", "line 2 with exit status 1.\n    Error: no data"),
        ("library(absent)", "there is no package called"),
        ("x <- )\n1", "unexpected ')'"),
        ("quit()\n1", "called quit() at line 2"),
        ("for (i in 1:2) if (i == 1) q()", "called quit() at line 2"),
        ("tryCatch({stop('no file'); fisher.test(1)}, error = message)", "handled the error"),
        ("tools::pskill(Sys.getpid(), 9)", "crashed R at line 2"),
        pytest.param("Sys.sleep(60)", "--timeout", marks=pytest.mark.slow),
    ],
)
def test_a_script_that_does_not_end_has_its_calls_reported(check, rest, message):
    status, seen, out = check(TEST + rest, "--timeout", "4" if "sleep" in rest else "60")
    assert (status, seen) == (2, [(1, "chisq.test", "agrees")])
    assert message in out
    assert "INCOMPLETE" in out


@live
def test_ctrl_c_ends_r_and_reports_the_calls_so_far():
    Path("a.R").write_text(
        TEST + "write(Sys.getpid(), 'p'); file.rename('p', 'pid'); Sys.sleep(60)"
    )
    arguments = [sys.executable, "-m", "rcompat", "check", "a.R"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as process:
        while not Path("pid").exists() and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(signal.SIGTERM if os.name == "nt" else signal.SIGINT)
        assert "was interrupted at line 2" in process.communicate(timeout=30)[0]
    assert process.returncode == 2
    with pytest.raises(ProcessLookupError):
        os.kill(int(Path("pid").read_text()), 0)


@live
def test_a_script_with_no_test_says_so_loudly_and_keeps_the_users_profile(check):
    Path(".Rprofile").write_text("from_profile <- 1\n")
    status, seen, out = check("stopifnot(from_profile == 1, !exists('.Random.seed'))\nquit()\n")
    assert (status, seen) == (0, [])
    assert "NOTHING WAS CHECKED" in out


@live
def test_a_latin_1_script_is_read_and_named(check):
    status, seen, out = check("chisq.test(c('é' = 20, b = 30))\r\n".encode("latin-1"))
    assert (status, seen) == (0, [(1, "chisq.test", "agrees")])
    assert "read as Latin-1" in out


@live
def test_a_long_loop_takes_one_line_of_the_terminal(check):
    status, seen, out = check("for (i in 1:120) mcnemar.test(matrix(c(1, i %% 7, 9, 1), 2))")
    assert (status, len(seen)) == (0, 120)
    assert "agrees  120 calls" in out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--html", "./a.R"], "would overwrite"),
        (["--json", "x", "--html", "x"], "would overwrite"),
        (["--python", "b.R"], "name of an R script"),
        (["--json", "no/where.json"], "folder that exists"),
        (["absent.R"], "absent.R: No such file"),
        (["--rscript", "no-such-r"], "not a program"),
    ],
)
def test_what_cannot_work_is_refused_before_anything_runs(flags, message, capsys):
    Path("a.R").write_text("file.create('ran')")
    assert command.main(["check", "a.R", *flags]) == 2
    assert message in "".join(capsys.readouterr())
    assert os.listdir() == ["a.R"]
    assert Path("a.R").read_text() == "file.create('ran')"


@live
@pytest.mark.slow
def test_what_r_printed_comes_first_and_is_never_cut(check):
    _, _, out = check(
        "for (k in 1:7) r <- epitools::riskratio(matrix(c(900, 100, 100 * k, 900), 2))\n"
        "for (k in 0:3) print(epiR::epi.2by2(as.table(array(c(8, 2, 3, 9, 5, 4, 2, 7) + k, "
        "c(2, 2, 2)))))\n"
        "mcnemar.test(c('a', 'b', 'a'), c('c', 'b', 'c'))\n"
    )
    alerts = out.partition("Look at these:\n")[2].partition("\n\n")[0].split("\n")
    printed = [alert for alert in alerts if "R prints" in alert]
    assert len(printed) > 5
    assert alerts[: len(printed)] == printed
    assert "4.701224 for the lower limit of Attrib risk (M-H), but the right value is 17.0" in out
    assert alerts[-1].endswith("more.")
    assert "quirks" not in out
    assert "levels=[" not in out


@live
def test_a_right_value_that_r_contradicts_differs(check, monkeypatch):
    def seven_times(*arguments, **keywords):
        result = fisher_test(*arguments, **keywords)
        if keywords.get("quirks") is False:
            result._fields["estimate"] = Number(7 * result.estimate, "odds ratio")
        return result

    fisher_test = FUNCTIONS["fisher_test"].python
    entry = FUNCTIONS["fisher_test"]._replace(python=functools.wraps(fisher_test)(seven_times))
    monkeypatch.setitem(functions._entries, "fisher_test", entry)
    status, seen, out = check("fisher.test(matrix(c(75, 1, 1, 900), 2))")
    assert (status, seen) == (1, [(1, "fisher.test", "differs")])
    assert "right value is 284003" not in out


@live
@pytest.mark.slow
def test_the_plainest_epi_2by2_agrees_and_shows_its_estimate(check):
    status, seen, out = check("epiR::epi.2by2(as.table(matrix(c(8, 2, 3, 9), 2)))", "--strict")
    assert (status, seen) == (0, [(1, "epi.2by2", "agrees")])
    assert "ratio 4 (1.085 to 14.75)" in out


@live
@pytest.mark.slow
def test_the_time_limit_covers_rcompats_own_work(check, monkeypatch):
    def slowly(*arguments):
        for _ in range(6000):
            time.sleep(0.01)

    monkeypatch.setattr(chi_squared, "upper_tail", slowly)
    status, seen, out = check(TEST + TEST.replace("33", "34"), "--timeout", "4")
    assert (status, [call[2] for call in seen]) == (2, ["unsupported"] * 2)
    assert "after 4 seconds (--timeout)" in out


@live
@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="This system has no full device.")
def test_an_output_that_cannot_be_written_is_named_first_and_costs_no_other(capsys):
    Path("a.R").write_text(TEST)
    assert command.main(["check", "*.R", "--json", "/dev/full", "--html", "page.html"]) == 2
    out, error = capsys.readouterr()
    assert "/dev/full cannot be written" in error
    assert "OK" not in out
    assert "chisq.test" in Path("page.html").read_text()


@live
def test_the_page_shows_what_was_tested_and_what_was_not(check):
    rows = "".join(f"ID{i},{'AB'[i % 2]},{int(i % 3 == 0)},{int(i % 5 == 0)}\n" for i in range(40))
    Path("trial.csv").write_text("id,arm,nausea,<i>rash\n" + rows)
    source = (
        "d <- read.csv('trial.csv', check.names = FALSE)\n"
        "for (term in names(d)[3:4]) fisher.test(table(arm = d$arm, d[[term]]), conf.level = 0.9)\n"
        "x <- suppressWarnings(chisq.test(table(d$id, d$arm)))\n"
        "x <- t.test(d$nausea)\n"
    )
    assert check(source, "--html", "page.html").status == 0
    page = Path("page.html").read_text()
    text = html.unescape(page)
    expected = rc.fisher_test([[13, 7], [13, 7]], conf_level=0.9).conf_int[1]
    assert text.count(f"{expected:.7g}") == 2
    digest = hashlib.sha256(Path("trial.csv").read_bytes()).hexdigest()
    for part in ("term = <i>rash", "A 13 7", "conf.level = 0.9", digest, "--html page.html"):
        assert part in text
    for part in (
        "line 4, t.test: rcompat does not have",
        "No number in this run needed",
        "Signature",
    ):
        assert part in text
    assert not re.search("ID[0-9]|<i>|<script", page)


@live
@pytest.mark.slow
def test_a_wrong_number_is_pointed_out_if_the_script_prints_it_in_its_own_way(check):
    _, _, out = check(
        "r <- epiR::epi.2by2(as.table(array(c(8, 2, 3, 9, 5, 4, 2, 7), c(2, 2, 2))))\n"
        "cat(sprintf('%.2f', r$massoc.detail$RR.crude.score$upper), '\\n')\n"
        "print(r$massoc.detail$OR.crude.score)  # OR.strata.score has the same numbers.\n"
    )
    printed = re.findall(r"R prints \S+ for (\S+),", out)
    assert printed == ["$massoc.detail$RR.crude.score$upper"]
    assert "R gives 4.701224 for the lower limit" in out
