"""Running a port in a child Python, unchanged, and reading its records."""

import json
import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

import rcompat
from rcompat._validation.answers.statistic import WANTS_P_VALUE, Statistic, from_plain
from rcompat._validation.capture.python.usage import takers_of_p_values
from rcompat._validation.capture.records import Child
from rcompat._validation.capture.scripts import Script
from rcompat._validation.counterparts import of_scipy, of_statsmodels
from rcompat._validation.counterparts.register import COUNTERPARTS

_CODE = Path(__file__).parent


def is_notebook(path: Path) -> bool:
    return path.suffix.lower() == ".ipynb"


def code_of(script: Script) -> dict[int | None, str]:
    """A port's code by cell, or under None. Raises ValueError if the file cannot be a port."""
    text = "\n".join(script.lines)
    if script.is_document or script.path.suffix.lower() == ".r":
        raise ValueError(f"{script.path} is R code. Name the R side first, and the port second")
    if not is_notebook(script.path):
        return {None: text}
    try:
        cells = enumerate(json.loads(text)["cells"], 1)
        return {n: "".join(cell["source"]) for n, cell in cells if cell["cell_type"] == "code"}
    except (ValueError, KeyError, TypeError):
        raise ValueError(
            f"{script.path} is not a notebook that Jupyter could open. Save it again, or export "
            "it as a .py file"
        ) from None


def watched_modules() -> list[str]:
    homes = {entry.home for entry in COUNTERPARTS.values()}
    in_statsmodels = [home for home in homes if home.startswith(of_statsmodels.LIBRARY)]
    return ["rcompat", "rcompat.batch", of_scipy.STATS, *in_statsmodels]


class Port:
    """One port in one Python, with a private `folder`."""

    def __init__(self, script: Script, folder: Path, show_output: bool) -> None:
        self.script, self._folder = script, folder
        self._unread: list[str] = []
        self.versions: dict[str, str] = {}
        shutil.copyfile(_CODE / "startup.py", folder / "sitecustomize.py")
        path = script.path.absolute()
        paths = filter(None, [str(folder), os.environ.get("PYTHONPATH")])
        variables = {
            "PYTHONPATH": os.pathsep.join(paths),
            "PYTHONUNBUFFERED": "1",
            "RCOMPAT_FOLDER": str(folder),
            "RCOMPAT_PORT": str(path),
            "RCOMPAT_HOME": str(Path(rcompat.__file__).parent.parent),
            "RCOMPAT_MODULES": " ".join(watched_modules()),
            # A window with a figure would wait for somebody to close it.
            "MPLBACKEND": os.environ.get("MPLBACKEND", "agg"),
        }
        command: list[str | Path] = [sys.executable, path]
        if is_notebook(path):
            command.insert(1, _CODE / "notebook.py")
        # As in Jupyter, a notebook runs in its own folder.
        cwd = path.parent if is_notebook(path) else None
        self.child = Child(command, variables, folder, cwd, show_output)

    def calls(self) -> Iterator[Statistic]:
        takers = takers_of_p_values(code_of(self.script))
        for _, head, body in self.child.records():
            if head == b"call":
                call = from_plain(json.loads(body))
                if call.function.endswith(".fisher_exact") and (call.cell, call.line) in takers:
                    call.facets[0].options[WANTS_P_VALUE] = True
                yield call
            elif head == b"versions":
                self.versions |= json.loads(body)
            else:
                name, line, cell, error = json.loads(body)
                where = f"cell {cell}, line {line}" if cell else f"line {line}"
                self._unread.append(
                    f"{self.script.path}, {where}: rcompat could not read this call of {name} "
                    f"({error}), so it was not compared."
                )

    def _cells(self, kind: str) -> list[str]:
        path = self._folder / "cells"
        notes = map(str.split, path.read_text().splitlines() if path.exists() else [])
        return [cell for noted, cell in notes if noted == kind]

    def unseen(self) -> list[str]:
        """Why calls may have been missed."""
        name = self.script.path
        reasons = [
            f"{name}, cell {cell}: a magic command that runs other code was left out."
            for cell in self._cells("skipped")
        ]
        if (self._folder / "unwatched").exists():
            reasons.append(
                f"{name} started a process whose calls were not seen: another language, or a "
                "Python that ignores PYTHONPATH."
            )
        return list(dict.fromkeys(self._unread + reasons))

    def failure(self) -> str:
        """Why the port did not run to its end, with its last words; empty if it did."""
        child, name = self.child, self.script.path
        is_halfway = is_notebook(name) and not self._cells("ended")
        where = (
            f" in cell {self._cells('began')[-1]}" if is_halfway and self._cells("began") else ""
        )
        if child.stopped:
            return f"{name} {child.stopped}{where}."
        if child.crash():
            return f"{name} crashed Python{where} {child.crash()}."
        if not (child.status or is_halfway):
            return ""
        said = child.last_words()
        own = [line.strip() for line in said if name.name in line or '"<cell ' in line]
        start = f"{name} stopped{where} with exit status {child.status}."
        return "\n    ".join([start, *own[-1:], *said[-1:]])
