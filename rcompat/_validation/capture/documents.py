"""The R code of a script, or of an R Markdown or Quarto document, on the lines where it stands."""

import hashlib
import re
from pathlib import Path
from typing import NamedTuple

from rcompat._calls.literals import r_string

_FENCE = re.compile(r"([\s>]*)(`{3,})\s*(.*)")
_R_CHUNK = re.compile(r"\{[rR]([\s,].*)?\}\s*")
_INLINE = re.compile(r"(?<!`)`(?:r|\{r\}) ([^`]+)`")
_YES, _NO = ("TRUE", "T", "true"), ("FALSE", "F", "false")


class Script(NamedTuple):
    """`code` is what R must run in place of the file; None if R can run the file as it is."""

    path: Path
    checksum: str
    lines: list[str]
    code: str | None
    note: str

    @property
    def is_document(self) -> bool:
        return self.path.suffix.lower() in (".rmd", ".qmd")

    def line(self, number: int) -> str:
        """The start of a line, fit to stand in a report or a comment."""
        text = self.lines[number - 1].strip() if 0 < number <= len(self.lines) else ""
        text = "".join(char if char.isprintable() else " " for char in text)
        return text if len(text) <= 80 else text[:77] + "..."


def _option(name: str, header: str, body: list[str], default: str) -> str:
    """A chunk's option, from its header or from its lines that begin with #|."""
    texts = [header, *(line for line in body if line.lstrip().startswith("#|"))]
    pattern = rf"\b{name}\s*[=:]\s*(?:!expr\s+)?((?:[^,(){{}}]|\([^()]*\))+)"
    values = [match[1].strip() for text in texts if (match := re.search(pattern, text))]
    return values[-1] if values else default


def _chunk(header: str, body: list[str]) -> list[str]:
    """The chunk's lines, with its two fences, as knitr would run them."""
    condition = _option("eval", header, body, "TRUE")
    if not _R_CHUNK.fullmatch(header) or condition in _NO:
        return [""] * (len(body) + 2)
    opening, closing = ("", "") if condition in _YES else (f"if ({condition}) {{", "}")
    if _option("error", header, body, "FALSE") in _YES:
        opening, closing = opening + "try({", "})" + closing
    return [opening, *body, closing]


def _code_of(lines: list[str], path: Path) -> str:
    code: list[str] = []
    while len(code) < len(lines):
        line, rest = lines[len(code)], lines[len(code) + 1 :]
        if not (fence := _FENCE.fullmatch(line)) or "`" in fence[3]:
            code.append("; ".join(_INLINE.findall(line)))
            continue
        indent, ticks, header = fence.groups()
        ends = (i for i, text in enumerate(rest) if text.strip(" \t>").startswith(ticks))
        body = [text.removeprefix(indent) for text in rest[: next(ends, len(rest))]]
        code += _chunk(header, body)
    if lines[0].strip() == "---" and "params:" in map(str.rstrip, lines):
        declared = f"knitr::knit_params(readLines({r_string(path.name)}))"
        code[0] = f"params <- lapply({declared}, function(entry) entry$value)"
    return "\n".join(code) + "\n"


def read_script(path: Path) -> Script:
    """Raises OSError if the file cannot be read."""
    raw, note = path.read_bytes(), ""
    try:
        text = raw.decode("utf-16" if raw.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig")
    except UnicodeDecodeError:
        text = raw.decode("cp1252", errors="replace")
        note = f"{path} is not in UTF-8, so it was read as Latin-1."
    lines = re.split(r"\r\n|\r|\n", text)
    recoded = None if text.encode() == raw else "\n".join(lines)
    script = Script(path, hashlib.sha256(raw).hexdigest(), lines, recoded, note)
    return script._replace(code=_code_of(lines, path)) if script.is_document else script
