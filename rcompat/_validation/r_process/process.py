"""Finding the user's R, and starting and ending it as a child process."""

import contextlib
import os
import shutil
import signal
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any


class RUnavailable(RuntimeError):
    """R or an R package is missing, or R does not start. The message says what to do."""

    __module__ = "rcompat"


def find_rscript(given: str | None = None) -> str:
    """The Rscript that was named; or else the one on the PATH, or the one under R_HOME."""
    if given is not None:
        if not (program := shutil.which(given)):
            raise RUnavailable(f"--rscript {given} is not a program that can be run.")
        return str(Path(program).absolute())
    home = os.environ.get("R_HOME")
    found = shutil.which("Rscript") or (home and shutil.which("Rscript", path=Path(home, "bin")))
    if not found:
        raise RUnavailable(
            "R was not found: there is no Rscript on the PATH or under R_HOME. Install R (on "
            "Debian or Ubuntu: apt-get install r-base-core), or set one of those."
        )
    return found


def start(
    command: Sequence[str | Path], variables: dict[str, str], **options: Any
) -> "subprocess.Popen[bytes]":
    """Start a program in its own process group, which Ctrl-C at the terminal does not reach."""
    # Rscript knows its own home, and complains of any other.
    environment = {name: value for name, value in os.environ.items() if name != "R_HOME"}
    try:
        return subprocess.Popen(
            command, env=environment | variables, start_new_session=True, **options
        )
    except OSError as error:
        raise RUnavailable(f"{command[0]} could not be started: {error.strerror}.") from None


def end(process: "subprocess.Popen[bytes]") -> None:
    """End R and whatever it has started."""
    with contextlib.suppress(ProcessLookupError, PermissionError):
        if hasattr(os, "killpg"):
            os.killpg(process.pid, signal.SIGKILL)
        else:
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    process.wait()
