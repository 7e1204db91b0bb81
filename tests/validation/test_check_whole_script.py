"""`rcompat check` accounts for all that a script computes, or says why it cannot."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from parity.dressed_scripts import statements

pytestmark = pytest.mark.live
M = "m <- matrix(c(8, 2, 3, 9), 2)\n"


def report():
    return json.loads(Path("out.json").read_text())


def expected(script):
    """Each line ends in a comment with its calls. A ? marks one that is only named."""
    return [
        (line, name.rstrip("?"), "unsupported" if name.endswith("?") else "agrees")
        for line, text in enumerate(script.splitlines(), 1)
        for name in text.partition(" # ")[2].split()
    ]


def test_every_statistic_is_compared_or_named(check):
    script = M + (
        "f <- chisq.test; formals(f)$correct <- FALSE; f(m) # chisq.test\n"
        "fit <- glm(am ~ wt, binomial, mtcars); print(summary(fit)) # glm?\n"
        "anova(lm(mpg ~ wt, mtcars)) # lm? anova?\n"
        "aov(mpg ~ wt, mtcars) # aov?\n"
        "for (i in 1:3) 2 * pnorm(-i) # pnorm?\n"
        "summary(as.table(m)) # summary?\n"
        "epiR::epi.conf(cbind(3, 7), ctype = 'prop.single') # epi.conf?\n"
        "vcd::oddsratio(m) # oddsratio?\n"
        "x <- sapply(list(m), fisher.test); print(vcd::Kappa(m)) # fisher.test Kappa\n"
        "pairwise.t.test(mtcars$mpg, mtcars$cyl) # pairwise.t.test? p.adjust\n"
        "x <- broom::tidy(binom.test(1, 4)) # binom.test\n"
        "mean(m); sd(m); prop.table(m); epitools::table.margins(m); MASS::fractions(0.5); View(m)\n"
    )
    status, seen, out = check(script)
    assert (status, seen) == (0, expected(script))
    assert [call["within"] for call in report()["calls"] if call["within"]] == ["pairwise.t.test"]
    assert "line 13: View() was skipped" in out


@pytest.mark.slow
def test_a_package_that_nobody_has_heard_of_is_covered(check, monkeypatch):
    Path("mine/R").mkdir(parents=True)
    Path("library").mkdir()
    fields = "Package: mine", "Version: 1.0", "Title: t", "Description: d", "Author: a"
    Path("mine/DESCRIPTION").write_text(
        "\n".join([*fields, "License: none", "Maintainer: a <a@b.c>\n"])
    )
    Path("mine/NAMESPACE").write_text("exportPattern('.')\n")
    Path("mine/R/all.R").write_text(
        "odds <- function(x) x[1] * x[4] / (x[2] * x[3])\n"
        "half <- function(x) stats::fisher.test(x)$p.value / 2\n"
        "flip <- function(x) x[2:1, ]\n"
        "each <- function(x, test) lapply(x, test)\n"
    )
    install = [
        "R",
        "CMD",
        "INSTALL",
        "--no-test-load",
        "--no-byte-compile",
        "-l",
        "library",
        "mine",
    ]
    subprocess.run(install, check=True, capture_output=True)
    monkeypatch.setenv("R_LIBS", str(Path("library").absolute()))
    Path("later.R").write_text("odds(m)\n")
    script = M + (
        "library(mine); flip(m)\n"
        "source('later.R') # odds?\n"
        "half(m) # half? fisher.test\n"
        "unloadNamespace('mine'); mine::odds(m) # odds?\n"
        "f <- chisq.test; body(f)[[5]] <- quote(return(on.exit())); f(m) # chisq.test?\n"
        "x <- mine::each(list(m), mcnemar.test) # mcnemar.test\n"
    )
    status, seen, out = check(script, "--strict")
    assert (status, seen) == (1, expected(script))
    assert "NOT ALL CHECKED" in out
    assert [file["file"] for file in report()["data"]] == ["later.R"]


@pytest.mark.slow
def test_calls_in_workers_and_children_are_seen(check):
    forks = "parallel::mclapply(1:2, function(i) chisq.test(m + i), mc.cores = 2)"
    script = M + (
        "cl <- parallel::makeCluster(1); parallel::clusterExport(cl, 'm')\n"
        "x <- parallel::parLapply(cl, 1, function(i) fisher.test(m + i)) # fisher.test\n"
        "x <- parallel::parLapply(cl, list(m), mcnemar.test) # mcnemar.test\n"
        f"x <- {forks} # chisq.test chisq.test\n"
        "system2('Rscript', c('-e', shQuote('binom.test(1, 3)'))); system('true') # binom.test\n"
    )
    status, seen, _ = check(script, "--strict")
    assert (status, seen) == (0, expected(script))


def test_what_may_have_been_missed_is_said_and_is_never_ok(check):
    status, _, out = check(
        M + "system('Rscript --vanilla -e 1')\n"
        "system('Rscript -e \"stop()\"')\n"
        "for (i in 1) try({stop('no such column'); fisher.test(m)})\n"
        "chisq.test <- function(x) stats::chisq.test(x)$p.value / 2\n"
        "chisq.test(m)\n"
        "for (i in 1) tryCatch(if (i) fisher.test(-m) else mcnemar.test(m), error = identity)\n"
        "try(library(absent))\n"
    )
    causes = "line 2: a worker", "line 3: a child process failed", "no such column", "is masked"
    unseen = report()["unseen"]
    assert all(cause in text for cause, text in zip(causes, unseen, strict=True))
    assert (status, "OK" in out) == (0, False)


def test_a_script_that_handles_its_own_errors_has_failed_and_keeps_its_lines(check):
    script = "options(error = function() traceback(2))\nstop('a')\nstop('a')\nbinom.test(1, 3)\n"
    status, seen, out = check(script)
    assert (status, seen) == (2, [(4, "binom.test", "agrees")])
    assert "failed at line 2" in out


def test_quit_may_end_a_script(check):
    assert check("binom.test(1, 3)\nif (!interactive()) quit(status = 0)\n").status == 0


@pytest.mark.parametrize("variable", ["R_PROFILE_USER", "R_PROFILE"])
@pytest.mark.slow
def test_a_profile_that_renviron_names_is_read(check, variable):
    Path("own.R").write_text("assign('n', 9, globalenv())\n")
    Path(".Renviron").write_text(f"{variable}=own.R\n")
    assert check("binom.test(1, n)")[:2] == (0, [(1, "binom.test", "agrees")])


@pytest.mark.every_r
@pytest.mark.parametrize("each", [2, pytest.param(25, marks=pytest.mark.slow)])
def test_names_and_labels_never_make_a_call_differ(check, each):
    packages = [entry.partition("=")[0] for entry in os.environ.get("PARITY_PACKAGES", "").split()]
    lines = list(statements(each, each, packages if each > 2 else []))
    _, seen, out = check("\n".join(lines))
    assert len(seen) == len(lines)
    assert [lines[line - 1] for line, _, verdict in seen if verdict != "agrees"] == [], out
