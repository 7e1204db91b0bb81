"""What R needs in order to run an R Markdown or Quarto document.

knitr runs it. Where knitr is not installed, a document whose code all runs, in order, is run as
a plain script, and any other is refused.
"""

import re
from pathlib import Path

from rcompat._validation.capture.scripts import Script

_CHUNK = re.compile(r"^([ \t>]*)(`{3,})([^`\n]*)\n(.*?)^[ \t>]*\2`*[ \t]*$", re.M | re.S)
_R_HEADER = re.compile(r"\s*\{[rR]([\s,].*)?\}\s*")
_INLINE = re.compile(r"(?<!`)`(?:r|\{r\}) ([^`]+)`")
_QUOTED = re.compile(r""""[^"]*"|'[^']*'""")
_OPTIONS = re.compile(r"\b(eval|error|child|file|code|engine|ref[.-]label|opts[.-]label)\s*[=:]")
_IN_CODE = re.compile(r"\b(opts_chunk|opts_knit|opts_hooks|knit_\w+|read_chunk)\b|^\s*<<.+>>", re.M)
_IN_YAML = re.compile(r"^\s*(execute|execute-dir|knitr|params)\s*:", re.M)
_FRONT_MATTER = re.compile(r"\s*---\s*\n.*?\n(---|\.\.\.)\s*\n", re.S)


def quarto_files(document: Path) -> list[Path]:
    """The file of the document's Quarto project, and then those of the folders down to its own."""
    files: list[Path] = []
    for folder in document.absolute().parents if document.suffix.lower() == ".qmd" else ():
        files += folder.glob("_metadata.y*ml")
        if project := next(folder.glob("_quarto.y*ml"), None):
            return [project, *reversed(files)]
    return []


def start_folder(document: Path) -> Path:
    """Where R starts, and so whose profile it reads: the project's folder, or the current one."""
    for folder in document.absolute().parents:
        if folder == Path.home():
            break
        if (folder / ".Rprofile").exists() or (folder / ".Renviron").exists():
            return folder
    return Path.cwd()


def need_of_knitr(script: Script) -> str:
    """The first thing in a document that bears on what runs, or "" if there is none."""
    text = "\n".join(script.lines)
    front = _FRONT_MATTER.match(text)
    settings = [path.read_text("utf-8", "replace") for path in quarto_files(script.path)]
    found = [_IN_YAML.search(yaml) for yaml in (front[0] if front else "", *settings)]
    for _, _, header, body in _CHUNK.findall(text):
        if _R_HEADER.fullmatch(header):
            options = [header, *(line for line in body.split("\n") if "#|" in line)]
            found += [_OPTIONS.search(_QUOTED.sub("", " ".join(options))), _IN_CODE.search(body)]
    return next((match[0].strip(" \n=:") for match in found if match), "")


def _inline_code(prose: str) -> str:
    code, end = "", 0
    for match in _INLINE.finditer(prose):
        code += "\n" * prose.count("\n", end, match.start()) + match[1] + ";"
        end = match.end()
    return code + "\n" * prose.count("\n", end)


def plain_code(script: Script) -> str:
    """All the R code of a document, on the lines where it stands."""
    text = "\n".join(script.lines)
    code, end = "", 0
    for chunk in _CHUNK.finditer(text):
        indent, _, header, body = chunk.groups()
        is_r = _R_HEADER.fullmatch(header)
        lines = [line.removeprefix(indent) if is_r else "" for line in body.split("\n")]
        code += _inline_code(text[end : chunk.start()]) + "\n" + "\n".join(lines)
        end = chunk.end()
    return code + _inline_code(text[end:]) + "\n"
