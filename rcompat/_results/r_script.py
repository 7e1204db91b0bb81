"""A result as an R script that repeats it and can check it."""

from collections.abc import Iterator
from importlib import import_module

from rcompat._calls import Call
from rcompat._calls.functions import FUNCTIONS
from rcompat._calls.script import repeating_lines
from rcompat._results.record import Record
from rcompat._version import __version__


def _preamble(call: Call) -> Iterator[str]:
    yield f"# Repeats a call of {call.function}() in rcompat {__version__}, as R {call.settings.R}."
    if call.arguments.get("quirks") is False:
        yield "# The call had quirks=False, so its numbers differ from R's where R has a fault."
    if release := call.arguments.get("version"):
        yield f'if (packageVersion("epiR") != "{release}")'
        yield f'  warning("rcompat matched epiR {release}, but this is ", packageVersion("epiR"))'


def r_script(result: Record, call: Call, check: bool) -> str:
    show = "writeLines(.printed)" if FUNCTIONS[call.function].prints_itself else "print(res)"
    lines = [*_preamble(call), *repeating_lines(call, result.get("data.name")), show]
    if check:
        # The comparison lies in a layer above this one, and is loaded only when it is asked for.
        lines += import_module("rcompat._validation.self_check").checking_lines(result, call)
    return "\n".join(lines) + "\n"
