"""Checking whole scripts, and what that comes to."""

import hashlib
import shutil
import sys
import tempfile
import time
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO, NamedTuple

from rcompat import _settings
from rcompat._validation.capture.documents import Script
from rcompat._validation.capture.running import Captured, Run, watched_functions
from rcompat._validation.check.repeating import Checked, known_release, repeated
from rcompat._version import __version__

_LACKED = Checked("unsupported", "rcompat does not have this test")


class Entry(NamedTuple):
    """One call of a script. `function` is its name in R, with its package."""

    script: Script
    line: int
    function: str
    checked: Checked

    @property
    def name(self) -> str:
        return self.function.rpartition("::")[2]


@dataclass
class Outcome:
    """`failures` say why a script did not run to its end."""

    scripts: list[Script]
    entries: list[Entry] = field(default_factory=list)
    versions: dict[str, str] = field(default_factory=lambda: {"rcompat": __version__})
    failures: list[str] = field(default_factory=list)
    interrupted: bool = False
    _known: dict[tuple[str, bytes, str | None], Checked] = field(default_factory=dict)

    @property
    def counts(self) -> Counter[str]:
        return Counter(entry.checked.verdict for entry in self.entries)

    @property
    def status(self) -> int:
        return 2 if self.failures else int(self.counts["differs"] > 0)

    @property
    def notes(self) -> list[str]:
        notes = [script.note for script in self.scripts if script.note]
        for name, known in (("R", _settings.R_RELEASES), ("epiR", _settings.EPIR_RELEASES)):
            release = self.versions.get(name, known[0])
            if (nearest := known_release(release, known)) != release:
                notes.append(f"rcompat does not know {name} {release}, and matched {nearest}.")
        return notes

    def _checked(self, captured: Captured) -> Checked:
        """Equal calls are compared once."""
        if captured.body is None:
            return _LACKED
        key = captured.name, hashlib.sha256(captured.body).digest(), captured.printed
        if key not in self._known:
            self._known[key] = repeated(self._functions[captured.name], captured, self.versions)
        return self._known[key]

    def __post_init__(self) -> None:
        self._functions = watched_functions()

    def _follow(self, run: Run, progress: bool) -> None:
        shown = time.monotonic()
        for captured in run.calls():
            self.versions.update(run.versions | self.versions)
            self.entries.append(
                Entry(run.script, captured.line, captured.name, self._checked(captured))
            )
            if progress and time.monotonic() > shown + 1:
                shown = time.monotonic()
                text = f"{run.script.path}, line {captured.line}: {len(self.entries):,} calls"
                print(f"\033[K{text}", end="\r", file=sys.stderr, flush=True)

    def check(
        self, script: Script, rscript: str, log: BinaryIO | None, timeout: float | None
    ) -> None:
        """Run one script. Its output goes to `log`, or with none to the terminal."""
        progress = log is not None and sys.stderr.isatty()
        if progress:
            print(f"Running {script.path} in R ...", end="\r", file=sys.stderr, flush=True)
        with tempfile.TemporaryDirectory(prefix="rcompat-", ignore_cleanup_errors=True) as folder:
            run = Run(script, rscript, Path(folder), show_output=log is None)
            timer = None if timeout is None else run.stop_after(timeout)
            try:
                self._follow(run, progress)
            except KeyboardInterrupt:
                self.interrupted = True
                run.stop("was interrupted")
                self._follow(run, progress)  # the calls that R had already made
            finally:
                if timer:
                    timer.cancel()
                run.close()
                print("\033[K" * progress, end="", file=sys.stderr)
            self.versions.update(run.versions | self.versions)
            if failure := run.failure() or "The check was interrupted." * self.interrupted:
                self.failures.append(failure)
            if log:
                with run.log.open("rb") as output:
                    shutil.copyfileobj(output, log)
