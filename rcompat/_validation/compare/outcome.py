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
from rcompat._validation.capture.scripts import Script, read_script
from rcompat._validation.check.deadline import Deadline
from rcompat._validation.check.outcome import Outcome, Progress
from rcompat._validation.compare import saved
from rcompat._validation.compare.numbers import Standard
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

    def _of_r(
        self, path: Path, rscript: str | None, log: BinaryIO | None, timeout: float | None
    ) -> RSide:
        if saved.is_saved_run(path):
            side = saved.load(path)
            self.stale, absent = saved.changes(side)
            self.notes += absent
            self.files.append(("Saved run", path, read_script(path).checksum))
            return side
        outcome = Outcome([read_script(path)], follows=True)
        try:
            outcome.check(outcome.scripts[0], process.find_rscript(rscript), log, timeout)
        except process.RUnavailable as error:
            advice = "Where there is no R, compare with a file from `rcompat check --save`."
            outcome.failures.append(f"{error} {advice}")
        self.interrupted = outcome.interrupted
        return r_side(outcome)

    def _of_python(self, log: BinaryIO | None, timeout: float | None) -> list[Statistic]:
        calls: list[Statistic] = []
        progress = Progress(log is not None)
        with tempfile.TemporaryDirectory(prefix="rcompat-", ignore_cleanup_errors=True) as folder:
            port = running.Port(self.port, Path(folder), show_output=log is None)
            try:
                with (deadline := Deadline(timeout, port.child.stop)):
                    for call in port.calls():
                        calls.append(call)
                        progress.show(lambda: f"{self.port.path}: {len(calls):,} calls")
            except KeyboardInterrupt:
                self.interrupted = not deadline.has_passed
                port.child.stop("was interrupted" if self.interrupted else deadline.reason)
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
        return calls

    def run(
        self, r: Path, rscript: str | None, log: BinaryIO | None, timeout: float | None
    ) -> "Compared":
        """R runs first, since the port may read what it writes. Output goes to `log` if given."""
        running.refuse_unfit(self.port)
        side = self._of_r(r, rscript, log, timeout)
        self.versions = side.versions | {"rcompat": __version__}
        self.failures += side.failures
        self.unseen += side.unseen
        self.notes += side.notes
        roles = ["R script", *["Read by R"] * len(side.files)]
        self.files += [(role, *file) for role, file in zip(roles, side.files.items(), strict=False)]
        self.files.append(("Port", self.port.path, self.port.checksum))
        # With nothing from R there is nothing to compare, and after Ctrl-C nothing more may start.
        if not self.interrupted and (side.statistics or not side.failures):
            self.pairs = pairs_of(side.statistics, self._of_python(log, timeout), self.standard)
        return self
