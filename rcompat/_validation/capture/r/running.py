"""Running a script in R under capture.R, and reading its records while it runs."""

import os
import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

from rcompat._calls.functions import FUNCTIONS, RFunction
from rcompat._validation.answers.r_values import unserialise
from rcompat._validation.capture.layout import MAIN
from rcompat._validation.capture.r import documents
from rcompat._validation.capture.records import Child
from rcompat._validation.capture.scripts import Script, checksum_of
from rcompat._validation.r_process import session

_CODE = Path(__file__).parent
Purpose = Literal["check", "save", "compare"]


@cache
def watched_functions() -> dict[str, RFunction]:
    """Every test and measure in the register, under its name in R."""
    entries = (entry for entry in FUNCTIONS.values() if entry.is_test and entry.package)
    return {f"{entry.package}::{entry.r_name}": entry for entry in entries}


class Captured(NamedTuple):
    """One statistic that the script computed.

    Attributes:
        kind: "call" if rcompat has the function, and `body` then holds its arguments and value.
            "followed" if only `compare` knows it, and `body` then holds summaries.
            "by hand" for a distribution function or the like, and otherwise "unsupported".
        within: The function that the script itself called, if that is another.
        loop_pass: In a loop, its variable and that variable's value.
    """

    kind: str
    time: float
    line: int
    name: str
    within: str = ""
    loop_pass: str = ""
    printed: str | None = None
    body: bytes = b""


def _profile_variable(folder: Path) -> str:
    """The variable that names capture.R as a profile. A file .Renviron would override it."""
    homes = [folder, Path.home()]
    if os.name == "nt":
        # There R's home is the first of these variables that is set, or else the user's documents.
        homes += [Path(os.environ[name]) for name in ("R_USER", "HOME") if name in os.environ]
        homes += [Path.home() / "Documents", Path(os.environ.get("ONEDRIVE", ""), "Documents")]
    files = [Path(os.environ.get("R_ENVIRON_USER", "")), *(home / ".Renviron" for home in homes)]
    texts = (file.read_bytes() for file in files if os.path.isfile(file))
    is_taken = any(re.search(rb"^\s*R_PROFILE\s*=", text, re.M) for text in texts)
    return "R_PROFILE_USER" if is_taken else "R_PROFILE"


def _prepared(script: Script, folder: Path) -> tuple[Path, dict[str, str]]:
    """Write what capture.R reads. Give the file that R is to run, and some variables."""
    text, watched = "\n".join(script.lines), watched_functions()
    lists = {
        "functions": list(watched),
        "printers": [name for name, entry in watched.items() if entry.prints_itself],
        "names": sorted(set(re.findall(r"[A-Za-z.][A-Za-z0-9._]*", text))),
    }
    # Rscript would take a name that begins with a dash for an option.
    path = script.path.absolute() if str(script.path).startswith("-") else script.path
    variables = {"RCOMPAT_SCRIPT": str(path), "RCOMPAT_DOCUMENT": ""}
    if script.is_document or script.is_recoded:
        code = documents.plain_code(script) if script.is_document else text
        (path := folder / "script.R").write_text(code, encoding="utf-8")
        variables["RCOMPAT_SCRIPT"] = str(path)
    if script.is_document:
        (folder / "text").write_text(text, encoding="utf-8")
        lists["quarto"] = [path.as_posix() for path in documents.quarto_files(script.path)]
        lists["obstacle"] = list(filter(None, [documents.need_of_knitr(script)]))
        (path := folder / "knit.R").write_text('getOption("rcompat.document")()\n')
        variables["RCOMPAT_DOCUMENT"] = script.path.absolute().as_posix()
    for name, entries in lists.items():
        (folder / name).write_text("".join(f"{entry}\n" for entry in entries), encoding="utf-8")
    return path, variables


class Run:
    """One script in one R, with a private `folder`. What is known of it grows as it is read.

    Unless the `purpose` is "check", the tests and models that only `compare` knows are summarised.
    """

    def __init__(
        self, script: Script, rscript: str, folder: Path, show_output: bool, purpose: Purpose
    ) -> None:
        self.script, self._rscript = script, rscript
        self.versions: dict[str, str] = {}
        self._events: list[tuple[str, str, int, list[Any]]] = []
        # When each statement began, and its line.
        self._times: list[float] = []
        self._lines: list[int] = [0]
        path, variables = _prepared(script, folder)
        cwd = documents.start_folder(script.path) if script.is_document else Path.cwd()
        hook = _profile_variable(cwd)
        variables |= {
            hook: str(_CODE / "capture.R"),
            "RCOMPAT_HOOK": hook,
            "RCOMPAT_PROFILE": os.environ.get(hook, ""),
            "RCOMPAT_CODE": str(_CODE),
            "RCOMPAT_FOLDER": str(folder),
            "RCOMPAT_PURPOSE": purpose,
            # R's own temporary files then go too, even if R has to be ended.
            "TMPDIR": str(folder),
        }
        self.child = Child([rscript, path], variables, folder, cwd, show_output)

    def calls(self) -> Iterator[Captured]:
        """The statistics as they come, until R has ended."""
        for process, head, body in self.child.records():
            (kind,), (time,), (line,), *fields = (entry.cells for entry in unserialise(head).cells)
            # A worker's call belongs to the statement that the script was at.
            line = int(line) if process == MAIN else self._lines[bisect_right(self._times, time)]
            if kind in ("call", "followed"):
                (name,), (within,), (loop_pass,), printed = fields
                text = "\n".join(printed) if printed else None
                yield Captured(kind, time, line, name, within, loop_pass, text, body)
            elif kind in ("unsupported", "by hand"):
                yield Captured(kind, time, line, fields[0][0])
            elif kind == "at":
                self._times.append(time)
                self._lines.append(line)
            else:
                values = [field[0] if len(field) else None for field in fields]
                self._events.append((kind, process, line, values))
                if kind == "start" and process == MAIN:
                    releases = {"R": values[0], "epiR": values[1]}
                    self.versions = {name: text for name, text in releases.items() if text}

    def _noted(self, kind: str, process: str | None = None) -> list[tuple[int, list[Any]]]:
        """The line and the values of each event of a kind, in one process or in all."""
        events = (event for event in self._events if event[0] == kind)
        return [(line, values) for _, name, line, values in events if process in (None, name)]

    def _at(self, line: int) -> str:
        return f"{self.script.path}, line {line}"

    def notes(self) -> list[str]:
        notes = [f"{self._at(line)}: {text}" for line, (text,) in self._noted("note")]
        return list(dict.fromkeys(notes + self._masks()))

    def _masks(self) -> list[str]:
        return [
            f"{self._at(line)}: the name {name.rpartition('::')[2]} is masked by the script's own "
            f"function, whose results were not compared. Only calls of {name} were."
            for line, (name,) in self._noted("masked")
        ]

    def _of_children(self) -> Iterator[str]:
        started = [(values[2], name) for kind, name, _, values in self._events if kind == "start"]
        for line, (token, is_r, is_own) in self._noted("process"):
            processes = [name for known, name in started if known == token]
            if not is_r:
                yield f"{self._at(line)}: code in another language was not watched."
            elif not processes:
                yield (
                    f"{self._at(line)}: a worker or child process ran without rcompat's profile, "
                    "as it does with --vanilla or on another machine, so its calls were not seen."
                )
            elif is_own and any(
                self._noted("failed", p) or not self._noted("end", p) for p in processes
            ):
                yield f"{self._at(line)}: a child process failed, or had not ended with the script."

    def unseen(self) -> list[str]:
        """Why calls may have been missed."""
        caught = [
            f"{self._at(line)}: the script caught an error, which may have kept a test from "
            f"running: {_first_words(message)}"
            for line, (message,) in self._noted("caught")
        ]
        return list(dict.fromkeys([*self._of_children(), *caught, *self._masks()]))

    def data_files(self) -> dict[Path, str | None]:
        """The files that the script read, with their checksums; None if it has changed one since.

        A file that has changed and was not plainly opened for reading is one of its outputs.
        """
        files: dict[Path, str | None] = {}
        for _, (name, modified, was_read) in self._noted("file"):
            path = Path(name)
            if not path.is_file() or path == self.script.path.resolve():
                continue
            if abs(path.stat().st_mtime - modified) < 1e-3:
                files[path] = checksum_of(path)
            elif was_read:
                files[path] = None
        return files

    def failure(self) -> str:
        """Why the script did not run to its end, with R's last words; empty if it did."""
        child, name = self.child, self.script.path
        has_ended = bool(self._noted("end", MAIN))
        where = f" at line {self._lines[-1]}" if self._lines[-1] and not has_ended else ""
        said = child.last_words()
        errors = [index for index, line in enumerate(said) if line.startswith("Error")]
        last = said[errors[-1] :][:6] if errors else []
        # In the log of a document, the error is followed by all that was printed before it.
        if noted := self._noted("error", MAIN):
            last = [f"Error: {_first_words(noted[-1][1][0])}"]
        if child.stopped:
            return f"{name} {child.stopped}{where}."
        if refused := self._noted("refused"):
            return (
                f"{name} was not run. It uses `{refused[0][1][0]}`, so only knitr can tell which "
                f"of its code is to run. {session.missing_package('knitr', self._rscript)}"
            )
        if not self.versions:
            cause = "could not be checked: R did not start, or did not read rcompat's profile"
            last = said[-3:]
        elif failed := self._noted("failed", MAIN):
            line, (message,) = failed[0]
            cause, last = f"failed at line {line}, and handled the error", [_first_words(message)]
        elif child.crash():
            cause = f"crashed R{where} {child.crash()}"
        elif child.status:
            cause = f"stopped{where} with exit status {child.status}"
        elif not has_ended:
            verb = "called quit()" if self._noted("quit") else "stopped"
            cause, last = f"{verb}{where}, before its end", []
        else:
            return ""
        return "\n    ".join([f"{name} {cause}.", *filter(None, last)])


def _first_words(message: str) -> str:
    return " ".join(message.split())[:200]
