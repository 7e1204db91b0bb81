"""A user's file of code or of data, and its checksum."""

import hashlib
import re
from pathlib import Path
from typing import NamedTuple

_LONGEST_LINE = 80


class Script(NamedTuple):
    """`is_recoded` tells that `lines` are not the file's own bytes, and `note` may say why."""

    path: Path
    checksum: str
    lines: list[str]
    is_recoded: bool = False
    note: str = ""

    @property
    def is_document(self) -> bool:
        return self.path.suffix.lower() in (".rmd", ".qmd")

    def line(self, number: int) -> str:
        """The start of a line, fit to stand in a report or a comment."""
        text = self.lines[number - 1].strip() if 0 < number <= len(self.lines) else ""
        text = "".join(char if char.isprintable() else " " for char in text)
        return text if len(text) <= _LONGEST_LINE else text[: _LONGEST_LINE - 3] + "..."


def read_script(path: Path) -> Script:
    """Raises OSError if the file cannot be read."""
    raw, note = path.read_bytes(), ""
    try:
        text = raw.decode("utf-16" if raw.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except UnicodeDecodeError:
        text = raw.decode("cp1252", errors="replace")
        note = f"{path} is not in UTF-8, so it was read as Latin-1."
    lines = re.split(r"\r\n|\r|\n", text)
    return Script(path, hashlib.sha256(raw).hexdigest(), lines, text.encode() != raw, note)


def checksum_of(path: Path) -> str | None:
    """A file's SHA-256, or None if it cannot be read."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None
