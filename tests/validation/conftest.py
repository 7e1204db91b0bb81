import json
import signal
from pathlib import Path
from typing import NamedTuple

import pytest

from rcompat._validation import command
from rcompat._validation.r_process import session


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty folder to work in. The test must leave no temporary file behind."""
    (work := tmp_path / "my work").mkdir()
    (temporary := tmp_path / "temporary").mkdir()
    monkeypatch.chdir(work)
    monkeypatch.setattr("tempfile.tempdir", str(temporary))
    monkeypatch.setattr(signal, "signal", lambda *arguments: None)
    yield work
    # The R that confirms departures is kept until Python ends, and so is its folder.
    session._close()
    assert list(temporary.iterdir()) == []


class Report(NamedTuple):
    """`seen` has the line, the function and the verdict of each call."""

    status: int
    seen: list
    out: str


@pytest.fixture
def check(folder, capsys):
    def run(source, *flags, name="my analysis.R"):
        Path(name).write_bytes(source if isinstance(source, bytes) else source.encode())
        status = command.main(["check", name, "--json", "out.json", *flags])
        calls = json.loads(Path("out.json").read_text())["calls"]
        seen = [(call["line"], call["function"], call["verdict"]) for call in calls]
        return Report(status, seen, capsys.readouterr().out)

    return run
