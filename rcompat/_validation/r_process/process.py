"""Finding the user's R, and starting and ending it as a child process."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rcompat._validation.r_process import installations

if sys.platform == "win32":
    from rcompat._validation.r_process import windows_job

    _jobs: dict["subprocess.Popen[bytes]", windows_job.Job] = {}


class RUnavailable(RuntimeError):
    """R or an R package is missing, or R does not start. The message says what to do."""

    __module__ = "rcompat"


def _program(name: str) -> str | None:
    """Before Python 3.12, `which` adds no .exe to a name that has a folder."""
    names = (f"{name}.exe", name) if sys.platform == "win32" else (name,)
    found = next(filter(None, map(shutil.which, names)), None)
    return found and str(Path(found).absolute())


def find_rscript(given: str | None = None) -> str:
    """The Rscript that was named; or else that on the PATH, under R_HOME or where R installs."""
    if given is not None:
        if not (program := _program(given)):
            raise RUnavailable(f"--rscript {given} is not a program that can be run.")
        return program
    if program := _program("Rscript"):
        return program
    for home in installations.homes():
        for folder in ("bin", "bin/x64"):
            if program := _program(str(home / folder / "Rscript")):
                return program
    raise RUnavailable(installations.not_found())


def _started(command: Sequence[str | Path], **options: Any) -> "subprocess.Popen[bytes]":
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | windows_job.SUSPENDED
        process = subprocess.Popen(command, creationflags=flags, **options)
        try:
            _jobs[process] = windows_job.Job()
            _jobs[process].run(process.pid)
        except BaseException:
            process.kill()
            end(process)
            raise
        return process
    return subprocess.Popen(command, start_new_session=True, **options)


def start(
    command: Sequence[str | Path], variables: dict[str, str], **options: Any
) -> "subprocess.Popen[bytes]":
    """Start a program in its own process group, which Ctrl-C at the terminal does not reach."""
    # Rscript knows its own home, and complains of any other.
    environment = {name: value for name, value in os.environ.items() if name != "R_HOME"}
    try:
        return _started(command, env=environment | variables, **options)
    except OSError as error:
        raise RUnavailable(f"{command[0]} could not be started: {error.strerror}.") from None


def end(process: "subprocess.Popen[bytes]") -> None:
    """End R and whatever it has started."""
    if sys.platform == "win32":
        if job := _jobs.pop(process, None):
            job.end()
    else:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.wait()
