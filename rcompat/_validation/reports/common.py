"""What the reports of `check` and `compare` share."""

import datetime
import os
import platform
from collections.abc import Iterable, Mapping
from pathlib import Path

from rcompat._text import html, layout

_LONGEST_LINE = 160


def printable(text: str) -> str:
    """A label or a file's name must not reach the terminal as a control sequence."""
    return "".join(char if char.isprintable() or char == "\n" else "?" for char in text)


def columns(rows: list[tuple[str, ...]], longest: int | None = _LONGEST_LINE) -> list[str]:
    """Lines whose cells are aligned, but for the last."""
    widths = [max(map(layout.width, column)) for column in zip(*rows, strict=True)][:-1]
    lines = ("  ".join([*map(layout.pad_right, row, widths), row[-1]]).rstrip() for row in rows)
    if longest is None:
        return list(lines)
    return [line if len(line) <= longest else line[: longest - 3] + "..." for line in lines]


def versions_text(versions: Mapping[str, str]) -> str:
    return ", ".join(f"{name} {release}" for name, release in versions.items())


def shown_path(path: Path) -> str:
    """The path from the current folder, if the file is in it."""
    here = Path.cwd().resolve()
    return (path.relative_to(here) if path.is_relative_to(here) else path).as_posix()


def provenance(
    command: str, versions: Mapping[str, str], files: Iterable[tuple[str, str, str | None]]
) -> list[str]:
    """The section that identifies a run. Each file has its role, its name and its checksum."""
    now = datetime.datetime.now().astimezone().isoformat(" ", "seconds")
    facts = [
        ["Command", command],
        ["Folder", os.getcwd()],
        ["Time", now],
        ["Versions", versions_text({**versions, "Python": platform.python_version()})],
        ["System", platform.platform()],
    ]
    rows = [[role, name, digest or "changed after it was read"] for role, name, digest in files]
    return [
        html.heading("What was run"),
        html.table((), facts, prose=True),
        html.table(("", "File", "SHA-256"), rows, prose=True),
    ]


def section(title: str, sentences: Iterable[str], otherwise: str = "") -> list[str]:
    """A heading over a list. With no sentences there is only `otherwise`, or else nothing."""
    if listed := list(sentences):
        return [html.heading(title), html.items(listed)]
    return [html.heading(title), html.paragraph(otherwise)] if otherwise else []


def signatures() -> list[str]:
    rows = [[role, "", "", ""] for role in ("Run by", "Reviewed by")]
    table = html.table(("", "Name", "Date", "Signature"), rows, marks=["sign"] * 2, prose=True)
    return [html.heading("Signatures"), table]
