"""The command line."""

import argparse
import contextlib
import glob
import io
import math
import shutil
import signal
import sys
import tempfile
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

from rcompat._validation import outputs
from rcompat._validation.answers.statistic import ROLES
from rcompat._validation.capture.r.running import Purpose
from rcompat._validation.capture.scripts import read_script
from rcompat._validation.check.outcome import Outcome, seldom_collecting
from rcompat._validation.compare import saved
from rcompat._validation.compare.function import standard_of
from rcompat._validation.compare.outcome import Compared
from rcompat._validation.compare.r_side import r_side
from rcompat._validation.r_process import process, shell
from rcompat._validation.reports import check_page, check_text, port_page, port_text
from rcompat._validation.reports.python_script import as_python
from rcompat._version import __version__

_CHECK = """\
Run an R script in your own R, repeat in rcompat every test and measure that it computes, and
compare them. This RUNS THE SCRIPT, with all that it reads, writes or deletes, so check only
scripts that you would run yourself."""
_CHECK_STATUS = """\
The exit status is 0 if no call differs, 1 if one does, and 2 if R or a script could not run to
the end."""
_COMPARE = """\
Prove a port against its R original, and say why it differs. This RUNS BOTH SCRIPTS, with all that
they read, write or delete. Only their statistical calls are compared, and not what they do with
the results afterwards."""
_COMPARE_STATUS = """\
The exit status is 0; or 1 if a pair differs or is missing, if nothing was compared, or if a saved
run is out of date; or 2 if a side could not run to its end."""
_Writers = Mapping[str, Callable[[Any], str]]


def _seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"must be a positive number of seconds, not {text}")
    return min(float(text), 1e6)


def _add_shared(parser: argparse.ArgumentParser, strict: str) -> None:
    add = parser.add_argument
    add("--json", type=Path, metavar="FILE", help="write every call and its verdict as JSON")
    add("--html", type=Path, metavar="FILE", help="write one page for a validation report")
    add("--strict", action="store_true", help=f"also give the status 1 if {strict}")
    add("--rscript", metavar="PATH", help="the Rscript to use; by default, the one that is found")
    add("--timeout", type=_seconds, metavar="SECONDS", help="stop a script that takes longer")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--log", type=Path, metavar="FILE", help="where output goes; by default NAME.rcompat.log")
    add("--show-output", action="store_true", help="send that output to the terminal instead")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("rcompat", description="R's contingency tables in Python.")
    parser.add_argument("--version", action="version", version=f"rcompat {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    summary = "run an R script, and compare its tests and measures with rcompat's"
    check = commands.add_parser("check", help=summary, description=_CHECK, epilog=_CHECK_STATUS)
    add = check.add_argument
    add("scripts", nargs="+", type=Path, metavar="SCRIPT", help="an .R, .Rmd or .qmd file")
    _add_shared(check, "anything is unsupported, not confirmed or unseen, or nothing was checked")
    add("--python", type=Path, metavar="FILE", help="write a Python script of the same calls")
    add("--save", type=Path, metavar="FILE", help="write R's side, for compare to use without R")
    # This abbreviation is older than the other flags that begin so.
    add("--s", dest="show_output", action="store_true", help=argparse.SUPPRESS)
    summary = "run an R script and its port, and compare their statistical calls"
    compare = commands.add_parser(
        "compare", help=summary, description=_COMPARE, epilog=_COMPARE_STATUS
    )
    add = compare.add_argument
    add("r", type=Path, metavar="ANALYSIS", help="an .R, .Rmd or .qmd file, or a saved run")
    add("port", type=Path, metavar="PORT", help="a .py file or an .ipynb notebook")
    _add_shared(compare, "a call is extra, unsupported or unseen")
    add("--rtol", type=float, help="the tolerance for numbers that are not rcompat's; usually 1e-6")
    roles = f"accept a difference in one role: {', '.join(ROLES)}"
    add("--ignore", action="append", default=[], metavar="FIELD", help=roles)
    return parser


def _expanded(paths: list[Path]) -> list[Path]:
    """The shells of Windows leave wildcards to the program."""
    expanded: list[Path] = []
    for path in paths:
        # On Windows, a square bracket is an ordinary character of a name.
        pattern = str(path).replace("[", "[[]") if sys.platform == "win32" else str(path)
        matches = [] if path.exists() else sorted(glob.glob(pattern))
        expanded += map(Path, matches or [str(path)])
    return expanded


def _copy(log: BinaryIO, path: Path) -> None:
    log.seek(0)
    with path.open("wb") as file:
        shutil.copyfileobj(log, file)


def _reported(
    options: argparse.Namespace,
    inputs: list[Path],
    run: Callable[[BinaryIO | None], Any],
    as_text: Callable[[Any], str],
    writers: _Writers,
) -> int:
    """Run, with a log or with None for the terminal, and write each report that can be written."""
    paths = {flag: path for flag in writers if (path := getattr(options, flag))}
    if not options.show_output:
        paths["log"] = options.log or Path(f"{inputs[0].stem}.rcompat.log")
    outputs.refuse_harmful(paths, inputs)
    faults = {
        flag: fault for flag, path in paths.items() if (fault := outputs.fault_in(flag, path))
    }
    for fault in faults.values():
        print(f"rcompat {options.command}: {fault}", file=sys.stderr, flush=True)
    # The log is put in place at the end, so that a script which lists its folder does not see it.
    with tempfile.TemporaryFile() as log:
        outcome = run(None if options.show_output else log)
        # A log that nobody asked for is no loss.
        outcome.failures += [fault for flag, fault in faults.items() if getattr(options, flag)]
        has_log = "log" in paths and "log" not in faults and bool(log.tell() or options.log)
        if has_log and (fault := outputs.fault_in("log", paths["log"], partial(_copy, log))):
            outcome.failures.append(fault)
    for flag in (flag for flag in writers if flag in paths and flag not in faults):
        write = partial(_write, writers[flag](outcome))
        outcome.failures += filter(None, [outputs.fault_in(flag, paths[flag], write)])
    print(as_text(outcome))
    if has_log:
        whose = "script's" if options.command == "check" else "scripts'"
        print(f"The {whose} own output is in {paths['log']}.")
    return int(outcome.status)


def _write(text: str, path: Path) -> None:
    path.write_text(text, "utf-8", errors="backslashreplace")


def _check(options: argparse.Namespace, command: str) -> int:
    paths = _expanded(options.scripts)
    if options.save and len(paths) > 1:
        raise ValueError("--save keeps the run of one script. Check and save each by itself")

    def run(log: BinaryIO | None) -> Outcome:
        purpose: Purpose = "save" if options.save else "check"
        outcome = Outcome(list(map(read_script, paths)), command, options.strict, purpose)
        try:
            rscript = process.find_rscript(options.rscript)
            for script in outcome.scripts:
                if not outcome.interrupted:
                    outcome.check(script, rscript, log, options.timeout)
        except process.RUnavailable as error:
            outcome.failures.append(str(error))
        return outcome

    writers: _Writers = {
        "save": lambda outcome: saved.as_saved(r_side(outcome), options.save),
        "json": check_text.as_json_text,
        "html": check_page.as_html,
        "python": as_python,
    }
    return _reported(options, paths, run, check_text.as_text, writers)


def _compare(options: argparse.Namespace, command: str) -> int:
    standard = standard_of(options.rtol, options.ignore)

    def run(log: BinaryIO | None) -> Compared:
        outcome = Compared(read_script(options.port), standard, options.strict, command)
        return outcome.run(options.r, options.rscript, log, options.timeout)

    writers = {"json": port_text.as_json_text, "html": port_page.as_html}
    return _reported(options, [options.r, options.port], run, port_text.as_text, writers)


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    options = _parser().parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # A script is in a process group of its own, so these must end it as Ctrl-C does.
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        with contextlib.suppress(AttributeError, ValueError):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    try:
        run = _check if options.command == "check" else _compare
        with seldom_collecting():
            return run(options, shell.joined(["rcompat", *arguments]))
    except (OSError, ValueError) as error:
        cause = str(error)
        if isinstance(error, OSError) and error.filename:
            cause = f"{error.filename}: {error.strerror}"
        print(f"rcompat {options.command}: {cause}", file=sys.stderr)
    except KeyboardInterrupt:
        print(f"rcompat {options.command}: interrupted", file=sys.stderr)
    return 2
