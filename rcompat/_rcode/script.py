"""A call as lines of R."""

from collections.abc import Callable
from typing import Any

from rcompat._rcode.call import Call
from rcompat._rcode.literals import r_literal, r_string, r_vector

# The functions whose R name is not the Python name with dots for underscores.
_R_NAMES = {
    "epi_2by2": "epiR::epi.2by2",
    "oddsratio": "epitools::oddsratio",
    "riskratio": "epitools::riskratio",
    "woolf_test": "vcd::woolf_test",
    "breslow_day_test": "DescTools::BreslowDayTest",
    "mcnemar_exact": "exact2x2::mcnemar.exact",
}
# mcnemar.exact looks for this function where it was called, and not in its own package.
_HELPERS = {"mcnemar_exact": ["exact2x2 <- exact2x2::exact2x2"]}
_RARE_PACKAGES = ("DescTools", "exact2x2")
_PYTHON_ONLY = frozenset({"data_name", "quirks", "version"})
# Data goes into a variable of the argument's name, which R then prints after "data:".
DATA_ARGUMENTS = frozenset({"x", "y", "z", "n", "T", "dat", "data"})


def r_name(function: str) -> str:
    """The R function that a public function stands for, with its package unless it is R's own."""
    return _R_NAMES.get(function, function.replace("_", "."))


def r_package(function: str) -> str | None:
    package, separator, _ = r_name(function).partition("::")
    return package if separator else None


def is_beyond_r(call: Call) -> bool:
    """Whether no R package has this call, so that only its recipe can repeat it."""
    return call.function == "matched_pairs" or call.arguments.get("center") == "mh"


def _recipe(function: str) -> str | None:
    """This project's own definition of a function in base R, if it has one."""
    from importlib.resources import files

    path = files(__package__) / "recipes" / f"{function}.R"
    return path.read_text(encoding="utf-8").strip() if path.is_file() else None


def _stream_line(stream: int | tuple[int, ...]) -> str:
    if isinstance(stream, int):
        return f'set.seed({stream}, "Mersenne-Twister", "Inversion", "Rejection")'
    words = r_vector("NA" if word == -(2**31) else f"{word}L" for word in stream)
    return f'assign(".Random.seed", {words}, envir = globalenv())'


def r_lines(call: Call, literal: Callable[[Any], str] = r_literal, callee: str = "") -> list[str]:
    """Assignments of the data and the seed, then `res <- ` the call."""
    lines, arguments = [] if callee else [*_HELPERS.get(call.function, ())], []
    for name, value in call.arguments.items():
        if name in _PYTHON_ONLY or (name == "center" and not is_beyond_r(call)):
            continue
        text = literal(value)
        if name in DATA_ARGUMENTS:
            lines.append(f"{name} <- {text}")
            text = name
        arguments.append(f"{name.rstrip('_').replace('_', '.')} = {text}")
    if call.stream is not None:
        lines.append(_stream_line(call.stream))
    return [*lines, f"res <- {callee or r_name(call.function)}({', '.join(arguments)})"]


def repeating_lines(call: Call, data_name: str | None) -> list[str]:
    """R source that repeats a call and needs nothing else. A recipe stands in where it must."""
    recipe, package = _recipe(call.function), r_package(call.function)
    if recipe and is_beyond_r(call):
        lines = [recipe, *r_lines(call, callee=call.function)]
    elif recipe and package in _RARE_PACKAGES:
        real = [f"{call.function} <- {r_name(call.function)}", *_HELPERS.get(call.function, ())]
        choice = f'if (requireNamespace("{package}", quietly = TRUE)) {{ {"; ".join(real)} }}'
        lines = [recipe, choice, *r_lines(call, callee=call.function)]
    else:
        lines = r_lines(call)
    return lines if data_name is None else [*lines, f"res$data.name <- {r_string(data_name)}"]
