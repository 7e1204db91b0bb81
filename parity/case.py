"""A case: the same call as lines of Python and as lines of R."""

import copy
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from numpy.random import Generator

import rcompat
from rcompat._calls import Call
from rcompat._calls.literals import r_literal
from rcompat._calls.script import DATA_ARGUMENTS, r_lines
from rcompat._tables import kind_of


class Source(NamedTuple):
    """An argument written out in both languages, for values that have no literal."""

    python: str
    r: str


class View(NamedTuple):
    """Something made from `res`, such as its tidy form, to compare as well."""

    python: str
    r: str
    printed: bool = False


TIDY = View("res.tidy()", "broom::tidy(res)")


def _printed_as(result: Any, text: str) -> Any:
    twin = copy.copy(result)
    vars(twin)["format"] = lambda: text
    return twin


def print_view(**arguments: object) -> View:
    """The printout when print() is given these arguments."""
    python = ", ".join(f"{name}={value!r}" for name, value in arguments.items())
    r = ", ".join(f"{name} = {r_literal(value)}" for name, value in arguments.items())
    source = f".printed <<- utils::capture.output(print(res, {r})); res"
    return View(f"printed_as(res, res.format({python}))", source, printed=True)


def python_literal(value: Any) -> str:
    if isinstance(value, Source):
        return value.python
    if isinstance(value, rcompat.Table):
        dimnames = "" if value.dimnames is None else f", {value.dimnames!r}"
        text = f"Table({value.tolist()!r}{dimnames})"
        return f"as_table({text})" if kind_of(value) == "table" else text
    return repr(value)


@dataclass(frozen=True)
class Case:
    """Both sources assign `res`. They are what runs, and what a failure shows.

    R may crash on a `fragile` case, so that is first tried in a process of its own.
    """

    family: str
    python: str
    r: str
    fragile: bool = False

    @staticmethod
    def of(family: str, function: str, /, **arguments: object) -> "Case":
        """A call of a public function with these arguments."""
        data = {name: value for name, value in arguments.items() if name in DATA_ARGUMENTS}
        lines = [f"{name} = {python_literal(value)}" for name, value in data.items()]
        passed = (
            f"{name}={name if name in data else python_literal(value)}"
            for name, value in arguments.items()
        )
        lines.append(f"res = {function}({', '.join(passed)})")
        r = r_lines(
            Call(function, arguments),
            lambda value: value.r if isinstance(value, Source) else r_literal(value),
        )
        return Case(family, "\n".join(lines), "\n".join(r))


def python_namespace() -> dict[str, Any]:
    """What a case's Python may use: the public names, np, pd, inf, nan and printed_as."""
    import numpy as np
    import pandas as pd

    names = {name: getattr(rcompat, name) for name in rcompat.__all__}
    return names | {"np": np, "pd": pd, "inf": math.inf, "nan": math.nan, "printed_as": _printed_as}


@dataclass(frozen=True)
class Suite:
    """How one function is checked.

    Attributes:
        function: Its public name.
        draw: Makes a random case.
        fixed: The cases that every run includes, such as all the smallest tables.
        weight: Its share of the random cases, relative to the other suites.
        views: What else to compare.
        printed: Whether to compare the printout; not for functions that return bare numbers.
        name: Its name in reports, where one function has several suites.
        needs: An R package that its cases need, if that is not the function's own.
        print_options: Whether some random cases set digits, width, scipen or OutDec.
        release: The release of the function's R package that it needs, if no other will do.
    """

    function: str
    draw: Callable[[Generator], Case]
    fixed: Callable[[], Iterable[Case]] = tuple
    weight: float = 1.0
    views: dict[str, View] = field(default_factory=dict)
    printed: bool = True
    name: str = ""
    release: str = ""
    needs: str = ""
    print_options: bool = True

    @property
    def title(self) -> str:
        return self.name or self.function
