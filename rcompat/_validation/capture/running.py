"""Running a script in R under capture.R, and reading its records while it runs."""

import os
import struct
import subprocess
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

from rcompat._calls.functions import FUNCTIONS, RFunction
from rcompat._validation.answers.r_values import unserialise
from rcompat._validation.capture.documents import Script
from rcompat._validation.r_process import process

_LENGTHS = struct.Struct("=ii")


def watched_functions() -> dict[str, RFunction]:
    """Every test and measure in the register, under its name in R."""
    entries = (entry for entry in FUNCTIONS.values() if entry.is_test and entry.package)
    return {f"{entry.package}::{entry.r_name}": entry for entry in entries}


class Captured(NamedTuple):
    """One call. `body` holds its arguments and value, and is None for a test that rcompat lacks."""

    line: int
    name: str
    printed: str | None
    body: bytes | None


class Run:
    """One script in one R. Its records and its output go to the private `folder`."""

    def __init__(self, script: Script, rscript: str, folder: Path, show_output: bool) -> None:
        self.script, self.log = script, folder / "log"
        self.versions: dict[str, str] = {}
        self._lines: list[int] = []
        self._done, self._stopped = 0, ""
        watched = watched_functions()
        printers = [name for name, entry in watched.items() if entry.prints_itself]
        for file, names in (("functions", watched), ("printers", printers)):
            (folder / file).write_text("".join(f"{name}\n" for name in names))
        # Rscript would take a name that begins with a dash for an option.
        path = script.path.absolute() if str(script.path).startswith("-") else script.path
        if script.code is not None:
            (path := folder / "script.R").write_text(script.code, encoding="utf-8")
        variables = {
            "R_PROFILE_USER": str(Path(__file__).with_name("capture.R")),
            "RCOMPAT_PROFILE": os.environ.get("R_PROFILE_USER", ""),
            "RCOMPAT_FOLDER": str(folder),
            "RCOMPAT_SCRIPT": str(path),
            # R's own temporary files then go too, even if R has to be ended.
            "TMPDIR": str(folder),
        }
        self._records: BinaryIO = (folder / "records").open("w+b")
        with self.log.open("wb") as log:
            output = None if show_output else log
            self._process = process.start(
                [rscript, path],
                variables,
                # As knitr does, a document runs in its own folder.
                cwd=script.path.parent if script.is_document else None,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
            )

    def stop(self, reason: str) -> None:
        """End R, and whatever it has started. The reason counts only if R was still running."""
        if self._process.poll() is None:
            self._stopped = self._stopped or reason
        process.end(self._process)

    def stop_after(self, seconds: float) -> threading.Timer:
        reason = f"was stopped after {seconds:g} seconds (--timeout)"
        timer = threading.Timer(seconds, self.stop, [reason])
        timer.daemon = True
        timer.start()
        return timer

    def close(self) -> None:
        self.stop("was stopped")
        self._records.close()

    def _line(self, done: int) -> int:
        """The line of the statement that runs once this many have been done."""
        return self._lines[min(done, len(self._lines) - 1)] if self._lines else 0

    def _next_record(self) -> tuple[bytes, bytes] | None:
        start = self._records.tell()
        if len(lengths := self._records.read(_LENGTHS.size)) == _LENGTHS.size:
            first, second = _LENGTHS.unpack(lengths)
            head, body = self._records.read(first), self._records.read(second)
            if len(body) == second:
                return head, body
        self._records.seek(start)
        return None

    def calls(self) -> Iterator[Captured]:
        """The calls as they come, until R has ended."""
        while True:
            has_ended = self._process.poll() is not None
            if (record := self._next_record()) is None:
                if has_ended:
                    return
                time.sleep(0.02)
                continue
            (kind,), *fields = (entry.cells for entry in unserialise(record[0]).cells)
            if kind == "start":
                self._lines = fields[0].tolist()
                releases = {"R": fields[1][0], "epiR": fields[2][0]}
                self.versions = {name: release for name, release in releases.items() if release}
            elif kind == "done":
                self._done = int(fields[0][0])
            elif kind == "unsupported":
                yield Captured(self._line(fields[0][0]), fields[1][0], None, None)
            else:
                printed = "\n".join(fields[2]) if fields[2] else None
                yield Captured(self._line(fields[0][0]), fields[1][0], printed, record[1])

    def failure(self) -> str:
        """Why the script did not run to its end, with R's last words; empty if it did."""
        status, left = self._process.returncode, len(self._lines) - self._done
        where = f" at line {self._line(self._done)}" if left > 0 else ""
        if self._stopped:
            return f"{self.script.path} {self._stopped}{where}."
        if not self.versions:
            cause = "could not be run: R did not start, or did not read rcompat's profile"
        elif status < 0 or status > 128:
            cause = f"crashed R{where} (exit status {status})"
        elif status:
            cause = f"stopped{where} with exit status {status}"
        elif left > 1:  # quit() may well be the last statement
            cause = f"called quit(){where}, before its end"
        else:
            return ""
        said = self.log.read_bytes()[-2000:].decode(errors="replace").strip().split("\n")
        errors = [index for index, line in enumerate(said) if line.startswith("Error")]
        last = said[errors[-1] :][:6] if errors and status else said[-3:] * (not self.versions)
        return "\n    ".join([f"{self.script.path} {cause}.", *filter(None, last)])
