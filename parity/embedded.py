"""R inside this process, through rpy2."""

import os
import shutil
import warnings
from functools import cache
from pathlib import Path
from typing import Any

from rcompat import RUnavailable
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.r_values import as_answer, unserialise
from rcompat._validation.r_process import session


@cache
def _rinterface() -> Any:
    if not (os.environ.get("R_HOME") or shutil.which("R")):
        raise RUnavailable("R was not found. `python3 scripts/test.py` installs it where it can.")
    # With no time zone set, one of epiR's imports asks the system for it, noisily.
    os.environ.setdefault("TZ", "UTC")
    before = dict(os.environ)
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
        if "LD_LIBRARY_PATH" in before:
            os.environ["LD_LIBRARY_PATH"] = before["LD_LIBRARY_PATH"]
    return rinterface


def _evaluate(source: str) -> Any:
    rinterface = _rinterface()
    return rinterface.baseenv["eval"](rinterface.parse(source), rinterface.baseenv)


@cache
def _answer() -> Any:
    """answer.R's function, with its bytes packed as integers, which rpy2 hands over in one step."""
    answer = Path(session.__file__).with_name("answer.R").read_text(encoding="utf-8")
    return _evaluate(f"""local({{
        answer <- {answer}
        function(...) {{
            bytes <- c(answer(...), raw(3))
            readBin(bytes, "integer", length(bytes) %/% 4)
        }}
    }})""")


@cache
def version(package: str) -> str:
    """The release of an R package. That of "base" is R's own."""
    if not _evaluate(f'nzchar(system.file(package = "{package}"))')[0]:
        raise session.missing_package(package)
    return str(_evaluate(f'utils::packageDescription("{package}")$Version')[0])


class Workspace:
    """An R environment that sees R's own packages, and keeps its variables from call to call."""

    def __init__(self) -> None:
        self._environment = _evaluate('new.env(parent = as.environment("package:stats"))')

    def ask(self, source: str, printed: bool = True) -> Answer:
        """Run R source that assigns `res`."""
        reply = _answer()(source, self._environment, session.TIME_LIMIT, printed)
        return as_answer(*unserialise(bytes(reply.memoryview())).cells)
