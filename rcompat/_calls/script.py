"""A call as lines of R."""

from collections.abc import Callable
from typing import Any

from rcompat._calls.call import Call
from rcompat._calls.functions import FUNCTIONS
from rcompat._calls.literals import r_literal, r_string, r_vector
from rcompat._settings import PRINT_OPTIONS, Settings, current

_PYTHON_ONLY = frozenset({"data_name", "quirks", "version"})
# Data goes into a variable of the argument's name, which R then prints after "data:".
DATA_ARGUMENTS = frozenset({"x", "y", "z", "n", "T", "dat", "data"})


def r_name(function: str) -> str:
    """The R function that a public function stands for, with its package unless it is R's own."""
    package, name = r_package(function), FUNCTIONS[function].r_name
    return f"{package}::{name}" if package else name


def r_argument(name: str) -> str:
    """R's spelling of an argument. DescTools has one with an underscore of its own."""
    return name if name == "std_est" else name.rstrip("_").replace("_", ".")


def r_package(function: str) -> str | None:
    """The package that R must load for a public function; None if it comes with R."""
    package = FUNCTIONS[function].package if function in FUNCTIONS else ""
    return None if package in ("", "base", "stats", "utils") else package


def is_beyond_r(call: Call) -> bool:
    """Whether no R package has this call, so that only its recipe can repeat it."""
    needs_recipe = FUNCTIONS[call.function].needs_recipe
    return needs_recipe is not None and needs_recipe(call)


def _stream_line(stream: int | tuple[int, ...]) -> str:
    if isinstance(stream, int):
        return f'set.seed({stream}, "Mersenne-Twister", "Inversion", "Rejection")'
    words = r_vector("NA" if word == -(2**31) else f"{word}L" for word in stream)
    return f'assign(".Random.seed", {words}, envir = globalenv())'


def r_lines(call: Call, literal: Callable[[Any], str] = r_literal, callee: str = "") -> list[str]:
    """Assignments of the data and the seed, then `res <- ` the call."""
    entry = FUNCTIONS[call.function]
    lines, arguments = [entry.r_setup] if entry.r_setup and not callee else [], []
    for name, value in call.arguments.items():
        if name in _PYTHON_ONLY or (name in entry.python_only and not is_beyond_r(call)):
            continue
        text = literal(value)
        if name in DATA_ARGUMENTS:
            lines.append(f"{name} <- {text}")
            text = name
        arguments.append(f"{r_argument(name)} = {text}")
    if entry.r_data and (line := entry.r_data(call)):
        lines.append(line)
    if call.stream is not None:
        lines.append(_stream_line(call.stream))
    line = f"res <- {callee or r_name(call.function)}({', '.join(arguments)})"
    if entry.prints_itself:
        return [*lines, ".printed <- utils::capture.output(", line, ")"]
    return [*lines, line]


def options_lines(wanted: Settings, before: Settings) -> list[str]:
    """The call of R's options() that leads from one set of print options to another, if any."""
    changed = [name for name in PRINT_OPTIONS if getattr(wanted, name) != getattr(before, name)]
    pairs = ", ".join(f"{name} = {r_literal(getattr(wanted, name))}" for name in changed)
    return [f"options({pairs})"] if changed else []


def repeating_lines(call: Call, data_name: str | None) -> list[str]:
    """R source that repeats a call and needs nothing else. A recipe stands in where it must.

    It runs under the options of the call, and leaves those now in force for printing.
    """
    entry = FUNCTIONS[call.function]
    recipe, package = entry.recipe, entry.package
    if recipe and is_beyond_r(call):
        lines = [recipe, *r_lines(call, callee=call.function)]
    elif recipe:
        real = [f"{call.function} <- {r_name(call.function)}", *filter(None, [entry.r_setup])]
        choice = f'if (requireNamespace("{package}", quietly = TRUE)) {{ {"; ".join(real)} }}'
        lines = [recipe, choice, *r_lines(call, callee=call.function)]
    else:
        lines = r_lines(call)
    if data_name is not None:
        lines.append(f"res$data.name <- {r_string(data_name)}")
    then = call.settings
    return [*options_lines(then, Settings()), *lines, *options_lines(current(), then)]
