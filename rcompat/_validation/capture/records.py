"""Running a script in a child process, and reading what it records while it runs."""

import os
import subprocess
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

from rcompat._validation.capture.layout import LENGTHS, MAIN
from rcompat._validation.r_process import process


def _whole_records(file: BinaryIO) -> Iterator[tuple[bytes, bytes]]:
    """The records up to the first that has not been written to its end."""
    while True:
        start = file.tell()
        if len(lengths := file.read(LENGTHS.size)) < LENGTHS.size:
            break
        first, second = LENGTHS.unpack(lengths)
        head, body = file.read(first), file.read(second)
        if (len(head), len(body)) != (first, second):
            break
        yield head, body
    file.seek(start)


class Child:
    """A script that is running. Its output goes to the file `log`, or else to the terminal."""

    def __init__(
        self,
        command: Sequence[str | Path],
        variables: dict[str, str],
        folder: Path,
        cwd: Path | None,
        show_output: bool,
    ) -> None:
        self.folder, self.log = folder, folder / "log"
        self.stopped = ""
        (folder / MAIN).touch()
        with self.log.open("wb") as log:
            output = None if show_output else log
            self._process = process.start(
                command, variables, cwd=cwd, stdin=subprocess.DEVNULL, stdout=output, stderr=output
            )
        self._records = (folder / MAIN).open("rb")
        self._others: Iterator[tuple[str, bytes, bytes]] | None = None

    @property
    def status(self) -> int | None:
        return self._process.poll()

    def stop(self, reason: str) -> None:
        """End the script and whatever it has started. The reason counts if it was still running."""
        if self.status is None:
            self.stopped = self.stopped or reason
        process.end(self._process)

    def close(self) -> None:
        self.stop("was stopped")
        self._records.close()

    def _of_others(self) -> Iterator[tuple[str, bytes, bytes]]:
        for path in sorted(self.folder.glob("*.records"), key=os.path.getmtime):
            if path.name != MAIN:
                with path.open("rb") as file:
                    yield from [(path.name, *record) for record in _whole_records(file)]

    def records(self) -> Iterator[tuple[str, bytes, bytes]]:
        """Each record after the name of its file: the script's as they come, then its workers'.

        If this is interrupted, a second call goes on from there.
        """
        while self._others is None:
            has_ended = self.status is not None
            for head, body in _whole_records(self._records):
                yield MAIN, head, body
            if has_ended:
                process.end(self._process)
                self._others = self._of_others()
            else:
                time.sleep(0.01)
        for record in self._others:  # noqa: UP028 - `yield from` would close it when interrupted
            yield record

    def last_words(self) -> list[str]:
        """The last lines of the script's output."""
        with self.log.open("rb") as log:
            log.seek(max(0, self.log.stat().st_size - 4000))
            return log.read().decode(errors="replace").strip().splitlines()

    def crash(self) -> str:
        """What ended the process, if it did not end of its own accord; otherwise empty."""
        status = self.status or 0
        return f"(exit status {status})" if status < 0 or status > 128 else ""
