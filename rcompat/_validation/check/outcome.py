"""Checking whole scripts, and what that comes to."""

import contextlib
import gc
import hashlib
import shutil
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO, NamedTuple

from rcompat import _settings
from rcompat._validation.capture.r.running import Captured, Purpose, Run, watched_functions
from rcompat._validation.capture.scripts import Script
from rcompat._validation.check import faults
from rcompat._validation.check.deadline import Deadline
from rcompat._validation.check.repeating import Checked, known_release, repeated
from rcompat._validation.r_process import session
from rcompat._validation.verifying import rows_of
from rcompat._version import __version__

_LACKED = Checked("unsupported", "not checked: rcompat does not have this function")
_BY_HAND = Checked("unsupported", "not checked: the script works out a statistic by hand")
_TOO_LATE = Checked("unsupported", "not checked: the check was stopped first")
# Numbers that R never printed are confirmed for this many calls of a script.
_MOST_CONFIRMED = 20
# After Ctrl-C, the calls that R had already made are still compared for this many seconds.
_GRACE = 1.0
_LARGE = 2**16


class Entry(NamedTuple):
    """One statistic of a script."""

    script: Script
    captured: Captured
    checked: Checked

    @property
    def line(self) -> int:
        return self.captured.line

    @property
    def name(self) -> str:
        return self.captured.name.rpartition("::")[2]


@contextlib.contextmanager
def seldom_collecting() -> Iterator[None]:
    """What is kept of each call is no garbage, and searching it again and again takes seconds."""
    usual = gc.get_threshold()
    gc.set_threshold(max(usual[0], 5_000_000), *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


class Progress:
    """One line on the terminal that is written over, at most once a second."""

    def __init__(self, is_wanted: bool) -> None:
        self._is_shown = is_wanted and sys.stderr.isatty()
        self._time, self._width = -1.0, 0

    def show(self, text: Callable[[], str]) -> None:
        if self._is_shown and time.monotonic() > self._time + 1:
            self._time = time.monotonic()
            self._write(text()[-79:])

    def _write(self, text: str) -> None:
        # Spaces wipe the last line on every terminal, and an escape sequence does not.
        print(text.ljust(self._width), end="\r", file=sys.stderr, flush=True)
        self._width = len(text)

    def wipe(self) -> None:
        if self._width:
            self._write("")


@dataclass
class Outcome:
    """All that is known of some scripts.

    Attributes:
        purpose: "save" also summarises the tests and models that only `compare` knows. So does
            "compare", which checks no more of a test than its figures.
        failures: Why a script did not run to its end.
        unseen: Why calls may have been missed.
        data: The files that were read, each with its checksum, or None if it was then changed.
    """

    scripts: list[Script]
    command: str = ""
    strict: bool = False
    purpose: Purpose = "check"
    entries: list[Entry] = field(default_factory=list)
    versions: dict[str, str] = field(default_factory=lambda: {"rcompat": __version__})
    failures: list[str] = field(default_factory=list)
    unseen: list[str] = field(default_factory=list)
    data: dict[Path, str | None] = field(default_factory=dict)
    interrupted: bool = False
    _notes: list[str] = field(default_factory=list)
    _known: dict[tuple[str, bytes, str | None], Checked] = field(default_factory=dict)

    @property
    def calls(self) -> list[Entry]:
        """The entries to report. An unchecked step inside an unchecked call is not one."""
        return [e for e in self.entries if not (e.captured.within and e.checked is _LACKED)]

    @property
    def counts(self) -> Counter[str]:
        return Counter(entry.checked.verdict for entry in self.calls)

    @property
    def unconfirmed(self) -> int:
        return sum(entry.checked.confirmed is False for entry in self.entries)

    @property
    def is_whole(self) -> bool:
        """Whether there was something to check, and all of it was seen, compared and confirmed."""
        return bool(self.entries) and not (
            self.counts["unsupported"] or self.unconfirmed or self.unseen
        )

    @property
    def status(self) -> int:
        if self.failures:
            return 2
        return int(self.counts["differs"] > 0 or (self.strict and not self.is_whole))

    @property
    def notes(self) -> list[str]:
        notes = [script.note for script in self.scripts if script.note] + self._notes
        for name, known in (("R", _settings.R_RELEASES), ("epiR", _settings.EPIR_RELEASES)):
            release = self.versions.get(name, known[0])
            if (nearest := known_release(release, known)) != release:
                notes.append(f"rcompat does not know {name} {release}, and matched {nearest}.")
        return notes

    def _checked(self, captured: Captured) -> Checked:
        """Equal calls are compared once."""
        if captured.kind != "call":
            return _BY_HAND if captured.kind == "by hand" else _LACKED
        key = captured.name, hashlib.sha256(captured.body).digest(), captured.printed
        if key not in self._known:
            entry = watched_functions()[captured.name]
            self._known[key] = repeated(entry, captured, self.versions, self.purpose == "compare")
            if len(captured.body) > _LARGE:
                gc.collect(0)  # Collections are rare here, and rows of subjects take much room.
        return self._known[key]

    def _follow(
        self, run: Run, entries: list[Entry], progress: Progress, is_late: Callable[[], bool]
    ) -> None:
        for captured in run.calls():
            # The arguments may hold rows of subjects, and are not kept.
            kept = captured._replace(body=b"") if captured.kind == "call" else captured
            entries.append(Entry(run.script, kept, _TOO_LATE))
            if "R" not in self.versions:
                self.versions.update(run.versions)
            if captured.kind != "call" or not is_late():
                entries[-1] = Entry(run.script, kept, self._checked(captured))
            progress.show(lambda: f"{run.script.path}: {len(entries):,} calls")

    def _hear_suspects(self, entries: list[Entry], log: Path | None) -> None:
        waiting = {id(e.checked): e.checked for e in entries if e.checked.suspects}.values()
        if not waiting:
            return
        printouts = (entry.captured.printed or "" for entry in entries)
        text = log.read_text("utf-8", "replace") if log else None
        output = faults.Output(text, printouts, "\n".join(entries[0].script.lines))
        for number, checked in enumerate(waiting):
            suspects, checked.suspects = checked.suspects, None
            assert suspects is not None
            alerts, against = faults.heard(suspects, output, number < _MOST_CONFIRMED)
            checked.alerts += alerts
            if against:
                checked.verdict, checked.confirmed = "differs", None
                checked.rows += tuple(rows_of(against, suspects.right, suspects.theirs))

    def _watch(self, run: Run, has_log: bool, timeout: float | None) -> str:
        """Compare the calls as they come. If that is cut short, give the reason."""
        entries: list[Entry] = []
        progress, deadline = Progress(has_log), Deadline(timeout, run.child.stop)
        progress.show(lambda: f"Running {run.script.path} in R ...")
        try:
            with deadline:
                self._follow(run, entries, progress, lambda: deadline.has_passed)
                if not deadline.has_passed:
                    self._hear_suspects(entries, run.child.log if has_log else None)
            return deadline.reason if deadline.has_passed else ""
        except KeyboardInterrupt:
            self.interrupted = not deadline.has_passed
            reason = "was interrupted" if self.interrupted else deadline.reason
            run.child.stop(reason)
            with contextlib.suppress(KeyboardInterrupt), Deadline(_GRACE) as grace:
                self._follow(run, entries, progress, lambda: grace.has_passed)
            self._follow(run, entries, progress, lambda: True)
            return reason
        finally:
            progress.wipe()
            # A call begins before those inside it, and a worker's calls are read last.
            self.entries += sorted(entries, key=lambda entry: entry.captured.time)

    def check(
        self,
        script: Script,
        rscript: str,
        log: BinaryIO | None,
        timeout: float | None,
    ) -> None:
        """Run one script. Its output goes to `log`, or with none to the terminal."""
        with (
            tempfile.TemporaryDirectory(prefix="rcompat-", ignore_cleanup_errors=True) as folder,
            session.choosing(rscript),
            seldom_collecting(),
        ):
            run = Run(script, rscript, Path(folder), log is None, self.purpose)
            try:
                reason = self._watch(run, log is not None, timeout)
            finally:
                run.child.close()
            self.versions.update(run.versions | self.versions)
            if failure := run.failure() or (reason and f"The check of {script.path} {reason}."):
                self.failures.append(failure)
            self._notes += run.notes()
            self.unseen += run.unseen()
            self.data |= run.data_files()
            if log:
                with run.child.log.open("rb") as output:
                    shutil.copyfileobj(output, log)
