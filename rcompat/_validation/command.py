"""The command line."""

import argparse
import contextlib
import io
import math
import shutil
import signal
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from rcompat._validation.capture.documents import read_script
from rcompat._validation.check.outcome import Outcome
from rcompat._validation.r_process import process
from rcompat._validation.reports import of_check
from rcompat._validation.reports.python_script import as_python
from rcompat._version import __version__

_DESCRIPTION = """\
Run an R script in your own R, repeat in rcompat every test and measure that it computes, and
compare them. This RUNS THE SCRIPT, with all that it reads, writes or deletes, so check only
scripts that you would run yourself."""
_STATUS = """\
The exit status is 0 if no call differs, 1 if one does, and 2 if R or a script could not run to
the end."""
_WRITERS = {"json": of_check.as_json_text, "html": of_check.as_html, "python": as_python}


def _seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"must be a positive number of seconds, not {text}")
    return min(float(text), 1e6)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("rcompat", description="R's contingency tables in Python.")
    parser.add_argument("--version", action="version", version=f"rcompat {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    summary = "run an R script, and compare its tests and measures with rcompat's"
    check = commands.add_parser("check", help=summary, description=_DESCRIPTION, epilog=_STATUS)
    add = check.add_argument
    add("scripts", nargs="+", type=Path, metavar="SCRIPT", help="an .R, .Rmd or .qmd file")
    add("--json", type=Path, metavar="FILE", help="write every call and its verdict as JSON")
    add("--html", type=Path, metavar="FILE", help="write one page for a validation report")
    add("--python", type=Path, metavar="FILE", help="write a Python script of the same calls")
    add("--rscript", metavar="PATH", help="the Rscript to use; by default, that on the PATH")
    add("--timeout", type=_seconds, metavar="SECONDS", help="stop a script that runs for longer")
    output = check.add_mutually_exclusive_group().add_argument
    output(
        "--log",
        type=Path,
        metavar="FILE",
        help="where the script's output goes; by default NAME.rcompat.log",
    )
    output("--show-output", action="store_true", help="send that output to the terminal instead")
    return parser


def _is_same(first: Path, second: Path) -> bool:
    return first.resolve() == second.resolve() or (
        first.exists() and second.exists() and first.samefile(second)
    )


def _check_outputs(outputs: dict[str, Path], scripts: list[Path]) -> None:
    """Refuse, before anything runs, an output that cannot be written or would destroy a file."""
    taken = list(scripts)
    for flag, path in outputs.items():
        if any(_is_same(path, other) for other in taken):
            raise ValueError(f"--{flag} {path} would overwrite a script or another output")
        if path.suffix.lower() in (".r", ".rmd", ".qmd"):
            raise ValueError(f"--{flag} {path} is the name of an R script; give the output's name")
        if path.is_dir() or not path.parent.is_dir():
            raise ValueError(f"--{flag} {path} is not a file in a folder that exists")
        taken.append(path)


def _rscript(given: str | None) -> str:
    if given is None:
        return process.find_rscript()
    if not (found := shutil.which(given)):
        raise process.RUnavailable(f"--rscript {given} is not a program that can be run.")
    return str(Path(found).absolute())


def _check(options: argparse.Namespace) -> int:
    outputs = {flag: path for flag in _WRITERS if (path := getattr(options, flag))}
    if not options.show_output:
        outputs["log"] = options.log or Path(f"{options.scripts[0].stem}.rcompat.log")
    _check_outputs(outputs, options.scripts)
    outcome = Outcome(list(map(read_script, options.scripts)))
    # The log is put in place at the end, so that a script which lists its folder does not see it.
    with tempfile.TemporaryFile() as log:
        try:
            rscript = _rscript(options.rscript)
            for script in outcome.scripts:
                if not outcome.interrupted:
                    outcome.check(
                        script, rscript, None if options.show_output else log, options.timeout
                    )
        except process.RUnavailable as error:
            outcome.failures.append(str(error))
        print(of_check.as_text(outcome))
        for flag, path in outputs.items():
            if flag in _WRITERS:
                path.write_text(_WRITERS[flag](outcome), "utf-8", errors="backslashreplace")
            elif log.tell() or options.log:
                log.seek(0)
                with path.open("wb") as file:
                    shutil.copyfileobj(log, file)
                print(f"The script's own output is in {path}.")
    return outcome.status


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # R is in a process group of its own, so these must end it as Ctrl-C does.
    for name in ("SIGTERM", "SIGHUP"):
        with contextlib.suppress(AttributeError, ValueError):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    try:
        return _check(options)
    except (OSError, ValueError) as error:
        cause = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) else error
        print(f"rcompat check: {cause}", file=sys.stderr)
    except KeyboardInterrupt:
        print("rcompat check: interrupted", file=sys.stderr)
    return 2
