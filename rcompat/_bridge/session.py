"""Running R through rpy2."""

import os
import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

from rcompat._calls import Answer
from rcompat._calls.answer import CRASHED, Values

_TIME_LIMIT = 60.0


class RUnavailable(RuntimeError):
    """R, rpy2 or an R package is missing. The message says how to get it."""

    __module__ = "rcompat"


@cache
def _rinterface() -> Any:
    if not (os.environ.get("R_HOME") or shutil.which("R")):
        raise RUnavailable(
            "R was not found. Install it (on Debian or Ubuntu: apt-get install r-base-core), "
            "or set R_HOME."
        )
    library_path = os.environ.get("LD_LIBRARY_PATH")
    try:
        # rpy2 reports each environment variable that R's start-up script sets anew.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            from rpy2 import rinterface

            rinterface.initr()
    except Exception as error:
        raise RUnavailable(
            f"rpy2 could not be started ({error}). Install it: pip install 'rpy2>=3.5.17,<3.6' "
            "for R before 4.5, or pip install rpy2 for a later R."
        ) from error
    finally:
        # rpy2 puts R's own path here, and a child Python may then load the wrong libpython.
        os.environ.pop("LD_LIBRARY_PATH", None)
        if library_path is not None:
            os.environ["LD_LIBRARY_PATH"] = library_path
    return rinterface


def _evaluate(source: str) -> Any:
    rinterface = _rinterface()
    return rinterface.baseenv["eval"](rinterface.parse(source), rinterface.baseenv)


def _text(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


@cache
def _script(name: str) -> Any:
    """The R function that a file beside this one defines."""
    return _evaluate(_text(name))


@cache
def version(package: str) -> str:
    """Load an R package and give its version; that of "base" is R's own."""
    found = _evaluate(f'nzchar(system.file(package = "{package}"))')[0]
    if not found:
        raise RUnavailable(
            f"The R package {package} is missing. Install it: "
            f"""Rscript -e 'install.packages("{package}")'"""
        )
    return str(_script("load.R")(package)[0])


def _as_answer(reply: Any) -> Answer:
    paths, is_text, lengths, numbers, texts, missing, printed, warned, error = reply
    if len(error):
        return Answer(error=str(error[0]))
    pools = (
        iter(numbers.memoryview().tolist() if len(numbers) else ()),
        (None if absent else str(text) for text, absent in zip(texts, missing, strict=True)),
    )
    fields: dict[str, Values] = {
        str(path): [next(pools[bool(text)]) for _ in range(length)]
        for path, text, length in zip(paths, is_text, lengths, strict=True)
    }
    return Answer(fields, "\n".join(printed), tuple(warned))


class Workspace:
    """An R environment that sees R's own packages, but nothing of the user's."""

    def __init__(self) -> None:
        self._environment = _evaluate('new.env(parent = as.environment("package:stats"))')

    def ask(self, source: str, seconds: float = _TIME_LIMIT, printed: bool = True) -> Answer:
        """Run R source that assigns `res`, and describe that. Variables stay for the next call."""
        return _as_answer(_script("answer.R")(source, self._environment, seconds, printed))


def ask_apart(source: str, seconds: float = _TIME_LIMIT) -> Answer:
    """`Workspace.ask` in a new process of the same R, for source that could crash this one."""
    rscript = _evaluate('file.path(R.home("bin"), "Rscript")')[0]
    texts = {"apart.R": _text("apart.R"), "answer.R": _text("answer.R"), "source.R": source}
    with tempfile.TemporaryDirectory() as folder:
        for name, text in texts.items():
            Path(folder, name).write_text(text, encoding="utf-8")
        command = [rscript, "--vanilla", *texts, "reply.rds"]
        try:
            done = subprocess.run(
                command, cwd=folder, input=b"", capture_output=True, timeout=seconds, check=False
            )
        except subprocess.TimeoutExpired:
            return Answer(error="reached elapsed time limit")
        if done.returncode:
            return Answer(error=f"{CRASHED} (exit status {done.returncode})")
        return _as_answer(_evaluate("readRDS")(str(Path(folder, "reply.rds"))))


@contextmanager
def stream_kept() -> Iterator[None]:
    """Leave R's random stream and its kind as they were, whatever runs meanwhile."""
    restore = _script("keep_stream.R")()
    try:
        yield
    finally:
        restore()
