"""Asking the user's R, which runs in a child process that is kept for later calls."""

import atexit
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from queue import Empty, SimpleQueue

from rcompat._calls.literals import r_string
from rcompat._calls.spelling import checks_keywords
from rcompat._validation.answers.answer import CRASHED, Answer
from rcompat._validation.answers.r_values import as_answer, unserialise
from rcompat._validation.r_process import process, shell
from rcompat._validation.r_process.process import RUnavailable

TIME_LIMIT = 60.0
# R checks its own time limit only between steps, so after this much more it is ended.
_GRACE = 2.0
_READY = b"rcompat: ready"


class _Server:
    """One R process that runs server.R."""

    def __init__(self, choice: tuple[str, ...]) -> None:
        self.choice, self.is_new = choice, True
        self.folder = Path(tempfile.mkdtemp(prefix="rcompat-"))
        scripts = (Path(__file__).with_name(name) for name in ("server.R", "answer.R"))
        # The departures know R's errors by their English text. epiR loads slowly without a TZ.
        variables = {
            "LANGUAGE": "en",
            "TZ": os.environ.get("TZ", "UTC"),
            "TMPDIR": str(self.folder),
        }
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        try:
            self.process = process.start([choice[0], *scripts, self.folder], variables, **pipes)
        except RUnavailable:
            shutil.rmtree(self.folder)
            raise
        self.said: deque[bytes] = deque(maxlen=10)
        self.signals: SimpleQueue[bool] = SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        assert self.process.stdout
        with self.process.stdout as lines:
            for line in lines:
                if line.strip() == _READY:
                    self.signals.put(True)
                else:
                    self.said.append(line)
        self.signals.put(False)

    def failure(self, seconds: float) -> str | None:
        """Wait until R is ready. If it never is, say what happened."""
        try:
            if self.signals.get(timeout=seconds + _GRACE):
                return None
        except Empty:
            return f"R did not answer within the time limit of {seconds:g} seconds, and was stopped"
        return f"{CRASHED} (exit status {self.process.wait()})"

    def send(self, source: str, seconds: float) -> None:
        assert self.process.stdin
        (self.folder / "source.R").write_text(source, encoding="utf-8")
        with suppress(OSError):  # R has died, which the wait for its answer will show
            os.write(self.process.stdin.fileno(), f"{seconds}\n".encode())

    def close(self) -> None:
        assert self.process.stdin
        process.end(self.process)
        self.process.stdin.close()
        shutil.rmtree(self.folder, ignore_errors=True)


_server: _Server | None = None
_lock = threading.Lock()
_chosen: ContextVar[str | None] = ContextVar("Rscript", default=None)


@contextmanager
def choosing(rscript: str) -> Iterator[None]:
    """Ask this Rscript in place of the usual one."""
    token = _chosen.set(rscript)
    try:
        yield
    finally:
        _chosen.reset(token)


@atexit.register
def _close() -> None:
    global _server
    server, _server = _server, None
    if server:
        server.close()


def _forget() -> None:
    """A forked child must not talk to its parent's R, or end it."""
    global _server, _lock
    _server, _lock = None, threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget)


def _running() -> _Server:
    """The kept process; or a new one, if the user has meanwhile chosen another R or library."""
    global _server
    libraries = (os.environ.get(name, "") for name in ("R_LIBS", "R_LIBS_USER", "R_LIBS_SITE"))
    choice = _chosen.get() or process.find_rscript(), *libraries
    if _server is None or _server.choice != choice:
        _close()
        _server = _Server(choice)
        if failure := _server.failure(TIME_LIMIT):
            said = b"".join(_server.said).decode(errors="replace").strip()
            raise RUnavailable(f"{choice[0]} did not start: {failure}. {said}")
    return _server


def _asked(source: str, seconds: float) -> Answer:
    server = _running()
    server.send(source, seconds)
    if (failure := server.failure(seconds)) is None:
        server.is_new = False
        return as_answer(*unserialise((server.folder / "reply").read_bytes()).cells)
    _close()
    # An earlier call may have damaged the process, so a crash counts only in a new one.
    retry = failure.startswith(CRASHED) and not server.is_new
    return _asked(source, seconds) if retry else Answer(error=failure)


def ask(source: str, seconds: float | None = None) -> Answer:
    """Run R source that assigns `res`, in a new environment. Threads take turns."""
    with _lock:
        try:
            return _asked(source, seconds or TIME_LIMIT)
        except BaseException:
            _close()  # so that no later call takes the answer to this one for its own
            raise


def installed(package: str) -> str | None:
    """The release of an R package, or None if it is not installed. That of "base" is R's own."""
    name = r_string(package)
    answer = ask(f"res <- utils::packageDescription({name}, fields = 'Version')")
    if answer.error:
        raise RUnavailable(f"R could not look for the package {package}: {answer.error}")
    release = answer.fields["res"][0]
    return release if isinstance(release, str) else None


def missing_package(package: str, rscript: str | None = None) -> RUnavailable:
    """The error, with a command that installs the package for the Rscript in use."""
    rscript = rscript or _chosen.get() or process.find_rscript()
    program = "Rscript" if rscript == shutil.which("Rscript") else rscript
    # Rscript cannot ask for a mirror, or whether to make a personal library.
    code = (
        'if (any(getOption("repos") == "@CRAN@")) chooseCRANmirror(ind = 1); '
        'lib = Sys.getenv("R_LIBS_USER"); dir.create(lib, FALSE, TRUE); '
        f'.libPaths(c(lib, .libPaths())); install.packages("{package}")'
    )
    where = ""
    if sys.platform == "win32":
        # cmd.exe knows only double quotation marks, so the code must do without them.
        code, where = code.replace('"', "'"), " in cmd.exe"
    command = shell.joined([program, "-e", code])
    return RUnavailable(f"The R package {package} is missing. Install it{where}: {command}")


@checks_keywords
def installed_versions() -> dict[str, str | None]:
    """The releases of R and epiR on this machine, so that `options(**...)` can match them.

    Returns:
        The keys "R" and "epiR". The second is None if epiR is not installed.

    Raises:
        RUnavailable: R was not found, or did not start.

    Examples:
        >>> installed_versions()  # doctest: +SKIP
        {'R': '4.5.3', 'epiR': '2.0.91'}
    """
    return {"R": installed("base"), "epiR": installed("epiR")}
