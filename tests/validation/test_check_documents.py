"""`rcompat check` on R Markdown and Quarto documents."""

import json
import re
from pathlib import Path

import pytest

from rcompat._validation.capture.r import documents
from rcompat._validation.capture.scripts import read_script
from rcompat._validation.r_process import session

live = pytest.mark.live
OFF = "file.create('ran')"
DOCUMENT = f"""\
---
params: {{n: 3}}
---
```{{r tested, eval = FALSE}}
binom.test(1, 10)
```
```{{r, fig.cap = "Model eval: F", cache = TRUE}}
# The same line twice.
binom.test(1, 10)
binom.test(1, 10)
```
```{{r, eval = -2}}
binom.test(params$n, 10)
{OFF}
```
```{{r, error = TRUE}}
stop("allowed")
binom.test(4, 10)
```
```{{r, ref.label = "tested"}}
```
```{{r, file = "part.R"}}
```
```{{r, child = "child.Rmd"}}
```
Text `r binom.test(7,
10)$p.value`.
```{{r}}
#| eval: false # slow
{OFF}
```
```{{r, engine = "bash"}}
echo printed by the shell
```
```{{r, eval = file.exists(file.path(".", "part.R"))}}
binom.test(from_profile, 10)
knitr::opts_chunk$set(eval = FALSE)
```
```{{r}}
{OFF}
```
```{{r, eval = TRUE}}
knitr::knit_exit()
```
```{{r, eval = TRUE}}
{OFF}
```
"""
PLAIN = "Text `r binom.test(1,\n3)$p.value`.\n> ```{r, echo = FALSE}\n> binom.test(2, 3)\n> ```\n"
# This profile hides knitr.
NO_KNITR = """\
local({
  real <- requireNamespace
  unlockBinding("requireNamespace", baseenv())
  assign("requireNamespace", function(name, ...) name != "knitr" && real(name, ...), baseenv())
})
"""


def is_refused(report):
    """The newest R has no knitr, and the document must then be refused with the way to get it."""
    if session.installed("knitr"):
        return False
    assert (report.status, report.seen, "install.packages" in report.out) == (2, [], True)
    return True


@live
@pytest.mark.every_r
def test_knitr_decides_what_runs_and_lines_point_into_the_document(check):
    Path("reports").mkdir()
    Path(".Rprofile").write_text("from_profile <- 8\n")
    Path("reports/part.R").write_text("binom.test(5, 10)\n")
    Path("reports/child.Rmd").write_text("```{r}\nbinom.test(6, 10)\n```\n")
    status, seen, _ = report = check(DOCUMENT, name="reports/a.Rmd")
    if is_refused(report):
        return
    assert (status, [line for line, *_ in seen]) == (0, [9, 10, 13, 18, 5, 22, 24, 26, 36])
    assert {path.name for path in Path("reports").iterdir()} == {"a.Rmd", "part.R", "child.Rmd"}
    assert "## printed by the shell" in Path("a.rcompat.log").read_text()


@live
@pytest.mark.every_r
@pytest.mark.slow
def test_quartos_front_matter_and_project_are_honoured(check):
    Path("pages").mkdir()
    Path("_quarto.yml").write_text("project:\n  execute-dir: project\nexecute:\n  error: true\n")
    source = (
        f"---\nexecute:\n  eval: false\n---\n```{{r}}\n{OFF}\n```\n"
        "```{r}\n#| eval: true\nstop()\nif (file.exists('_quarto.yml')) binom.test(1, 3)\n```\n"
        "`{r} binom.test(2, 3)$p.value`\n```{python}\n#| eval: true\nprint(1)\n```\n"
    )
    status, seen, _ = report = check(source, name="pages/a.qmd")
    if is_refused(report):
        return
    assert (status, [line for line, *_ in seen]) == (0, [11, 13])
    assert not Path("ran").exists()
    assert "another language" in json.loads(Path("out.json").read_text())["unseen"][0]


@live
def test_a_document_that_fails_is_incomplete(check):
    status, _, out = check(PLAIN + "```{r}\n1\nstop('no data')\n```\n", name="a.Rmd")
    assert status == 2
    assert "stopped at line 8 with exit status 1.\n    Error: no data" in out


@live
@pytest.mark.every_r
@pytest.mark.slow
def test_an_allowed_error_that_costs_a_test_is_not_ok(check):
    report = check(PLAIN + "```{r, error = TRUE}\nfisher.test(absent)\n```\n", name="a.Rmd")
    if not is_refused(report):
        assert report.status == 0
        assert re.search("(?s)line 7: the script caught.*NOT ALL SEEN", report.out)


@live
@pytest.mark.slow
def test_without_knitr_only_a_plain_document_runs(check):
    Path(".Rprofile").write_text(NO_KNITR)
    status, seen, _ = check(PLAIN, name="a.Rmd")
    assert (status, [line for line, *_ in seen]) == (0, [1, 4])
    status, _, out = check(f"```{{r, eval = F}}\n{OFF}\n```\n", name="a.Rmd")
    assert (status, Path("ran").exists()) == (2, False)
    assert "install.packages" in out


@pytest.mark.parametrize(
    ("text", "need"),
    [
        (PLAIN, ""),
        ('```{r, fig.cap = "Model eval: F"}\nf(error = 1)\n```', ""),
        ("```{r}\n#| eval: false\n```", "eval"),
        ("```{r child = 'a.Rmd'}\n```", "child"),
        ("```{r}\n<<other>>\n```", "<<other>>"),
        ("```{r}\nknitr::opts_chunk$set(eval = FALSE)\n```", "opts_chunk"),
        ("---\nexecute:\n  eval: false\n---\n", "execute"),
    ],
)
def test_what_bears_on_the_code_that_runs_needs_knitr(folder, text, need):
    Path("a.qmd").write_text(text)
    assert documents.need_of_knitr(read_script(Path("a.qmd"))) == need
