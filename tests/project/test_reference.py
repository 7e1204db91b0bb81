"""docs/reference.md names every public function, and its links lead to pages."""

import inspect
import re
from pathlib import Path

import rcompat

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "reference.md").read_text(encoding="utf-8")


def test_every_public_function_has_a_row():
    first_cells = " ".join(re.findall(r"^\| (`.*?) \|", PAGE, re.MULTILINE))
    public = {
        prefix + name
        for prefix, module in (("", rcompat), ("batch.", rcompat.batch))
        for name in module.__all__
        if inspect.isroutine(getattr(module, name))
    }
    assert len(public) > 90
    assert public - set(re.findall(r"`([\w.]+)`", first_cells)) == set()


def test_its_pages_exist():
    assert [
        page for page in re.findall(r"\(([\w-]+\.md)", PAGE) if not (DOCS / page).is_file()
    ] == []
