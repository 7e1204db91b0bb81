"""Running an R analysis and its port, and what their comparison comes to."""

import contextlib
import shutil
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO

from rcompat._validation.answers.statistic import Statistic
from rcompat._validation.capture.python import running
from rcompat._validation.capture.scripts import Script, checksum_of, read_script
from rcompat._validation.check.deadline import Deadline
from rcompat._validation.check.outcome import Outcome, Progress, seldom_collecting
from rcompat._validation.compare import saved
from rcompat._validation.compare.numbers import Standard
from rcompat._validation.compare.pairing import Call, once_each
from rcompat._validation.compare.r_side import RSide, r_side
from rcompat._validation.compare.verdicts import Pair, pairs_of
from rcompat._validation.r_process import process
from rcompat._version import __version__


@dataclass
class Compared:
    """All that is known of an analysis and its port.

    Attributes:
        failures: Why a side did not run to its end.
        unseen: Why calls may have been missed.
        stale: What has changed since R's side was saved.
        files: The role, the name and the checksum of each file.
    """

    port: Script
    standard: Standard
    strict: bool
    command: str
    pairs: list[Pair] = field(default_factory=list)
    versions: dict[str, str] = field(default_factory=dict)
    failures: list[str] = field(default_factory=list)
    unseen: list[str] = field(default_factory=list)
    stale: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    files: list[tuple[str, Path, str | None]] = field(default_factory=list)
    interrupted: bool = False

    @property
    def counts(self) -> Counter[str]:
        return Counter(pair.verdict for pair in self.pairs)

    @property
    def status(self) -> int:
        count = self.counts
        if self.failures:
            return 2
        has_gaps = count["extra"] or count["unsupported"] or self.unseen
        is_wrong = count["differs"] or count["missing"] or not count["agrees"] or self.stale
        return int(bool(is_wrong or (self.strict and has_gaps)))

    def _checked(
        self, path: Path, rscript: str | None, log: BinaryIO | None, timeout: float | None
    ) -> Outcome:
        outcome = Outcome([read_script(path)], purpose="compare")
        try:
            outcome.check(outcome.scripts[0], process.find_rscript(rscript), log, timeout)
        except process.RUnavailable as error:
            advice = "Where there is no R, compare with a file from `rcompat check --save`."
            outcome.failures.append(f"{error} {advice}")
        self.interrupted = outcome.interrupted
        return outcome

    def _loaded(self, path: Path) -> RSide:
        side = saved.load(path)
        self.stale, absent = saved.changes(side)
        self.notes += absent
        self.files.append(("Saved run", path, checksum_of(path)))
        return side

    def _take(self, source: RSide | Outcome) -> list[Call]:
        side = r_side(source) if isinstance(source, Outcome) else source
        self.versions = side.versions | {"rcompat": __version__}
        self.failures += side.failures
        self.unseen += side.unseen
        self.notes += side.notes
        roles = ["R script", *["Read by R"] * len(side.files)]
        self.files += [(role, *file) for role, file in zip(roles, side.files.items(), strict=False)]
        self.files.append(("Port", self.port.path, self.port.checksum))
        return once_each(side.statistics)

    def _run_port(
        self, source: RSide | Outcome, log: BinaryIO | None, timeout: float | None
    ) -> None:
        theirs: list[Call] = []
        calls: list[Statistic] = []
        progress = Progress(log is not None)
        with tempfile.TemporaryDirectory(prefix="rcompat-", ignore_cleanup_errors=True) as folder:
            port = running.Port(self.port, Path(folder), show_output=log is None)
            deadline = Deadline(timeout, port.child.stop, interrupts=False)
            try:
                with deadline:
                    theirs = self._take(source)  # This is done while the port starts.
                    for call in port.calls():
                        calls.append(call)
                        progress.show(lambda: f"{self.port.path}: {len(calls):,} calls")
            except KeyboardInterrupt:
                self.interrupted = True
                port.child.stop("was interrupted")
                with contextlib.suppress(KeyboardInterrupt):
                    calls += port.calls()
            finally:
                port.child.close()
                progress.wipe()
            if failure := port.failure():
                self.failures.append(failure)
            elif self.interrupted:
                self.failures.append("The comparison was interrupted.")
            self.unseen += port.unseen()
            self.versions |= port.versions
            if log:
                with port.child.log.open("rb") as output:
                    shutil.copyfileobj(output, log)
        self.pairs = pairs_of(theirs, once_each(calls), self.standard)

    def run(
        self, r: Path, rscript: str | None, log: BinaryIO | None, timeout: float | None
    ) -> "Compared":
        """R runs first, since the port may read what it writes. Output goes to `log` if given."""
        running.code_of(self.port)  # A file that cannot be a port is refused before R runs.
        with seldom_collecting():
            if saved.is_saved_run(r):
                self._run_port(self._loaded(r), log, timeout)
                return self
            outcome = self._checked(r, rscript, log, timeout)
            # With nothing from R there is nothing to compare, and after Ctrl-C nothing may start.
            if self.interrupted or (outcome.failures and not outcome.entries):
                self._take(outcome)
            else:
                self._run_port(outcome, log, timeout)
        return self
