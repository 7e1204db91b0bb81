"""Every Python example in the README and the docs runs, and prints what the page shows.

A `python` block's output is the `text` block right after it, or nothing if there is none. A
warning or a refusal shows as `InputWarning: ...` or `ValueError: ...`, and `...` in the output
stands for any text. The blocks of a page share their variables. `<!-- needs R -->` on the line
before a block leaves it to the live tests.
"""

import contextlib
import doctest
import io
import linecache
import re
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(
    r"(<!-- needs R -->\n)?```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", flags=re.DOTALL
)


def pages():
    for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
        blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
        if blocks:
            yield pytest.param([block for block in blocks if not block[0]], id=page.name)
        if any(block[0] for block in blocks):
            yield pytest.param(blocks, id=f"{page.name} with R", marks=pytest.mark.live)


def output_of(source, namespace):
    name = f"<example {len(linecache.cache)}>"
    linecache.cache[name] = len(source), None, source.splitlines(keepends=True), name
    with contextlib.redirect_stdout(io.StringIO()) as out, warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = lambda message, kind, *_: print(f"{kind.__name__}: {message}")
        try:
            exec(compile(source, name, "exec"), namespace)
        except (ValueError, TypeError) as error:
            print(f"{type(error).__name__}: {error}")
    return out.getvalue()


def tidied(text):
    return "\n".join(line.rstrip() for line in text.split("\n")).strip("\n") + "\n"


@pytest.mark.parametrize("blocks", list(pages()))
def test_examples(blocks, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for _, source, shown in blocks:
        printed = tidied(output_of(source, namespace))
        same = doctest.OutputChecker().check_output(tidied(shown), printed, doctest.ELLIPSIS)
        assert same, f"{source}\nprints\n{printed}"


@pytest.mark.live
@pytest.mark.slow
@pytest.mark.parametrize("page", ["checking.md", "comparing.md"])
def test_the_run_that_a_page_shows_is_real(page, tmp_path):
    blocks = dict(
        re.findall(r"(?s)```(\w+)\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"))[::-1]
    )
    (tmp_path / "analysis.R").write_text(blocks["r"])
    (tmp_path / "port.py").write_text(blocks.get("py", ""))
    shutil.copy(ROOT / "examples" / "analyses" / "trial.csv", tmp_path)
    command, *shown = blocks["console"].splitlines()
    arguments = [sys.executable, "-m", *command.split()[1:]]
    printed = subprocess.run(arguments, cwd=tmp_path, capture_output=True, encoding="utf-8").stdout
    assert [line for line in shown if not line.startswith("rcompat ")] == [
        line for line in printed.splitlines() if not line.startswith("rcompat ")
    ]
