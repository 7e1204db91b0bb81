"""The rules of every function, gathered from the modules of this folder.

A module lists departures and tolerances as `RULES`, and the routes to the values that
`quirks=False` gives as `WITHOUT_QUIRKS`. Both go by the function's name.
"""

from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from types import ModuleType
from typing import TypeVar

from rcompat._calls.functions import FUNCTIONS
from rcompat._validation import rules
from rcompat._validation.rules.kinds import Departure, Rules, Tolerance

_Rule = TypeVar("_Rule", Departure, Tolerance)

QUIRKS_OFF = Departure(
    "quirks-off", "", "R has a known fault here, which quirks=False does not repeat."
)


@cache
def _modules() -> list[ModuleType]:
    found = walk_packages(rules.__path__, f"{rules.__name__}.")
    return [import_module(module.name) for module in found]


@cache
def _by_function() -> Rules:
    found: Rules = {}
    for module in _modules():
        for function, listed in getattr(module, "RULES", {}).items():
            found[function] = found.get(function, ()) + listed
    return found


def rules_of(function: str, kind: type[_Rule]) -> list[_Rule]:
    """A function's departures, or its tolerances. A batch has those of the single call."""
    listed = _by_function().get(function.removeprefix("batch."), ())
    return [rule for rule in listed if isinstance(rule, kind)]


def all_rules(kind: type[_Rule]) -> dict[_Rule, list[str]]:
    """Every departure, or every tolerance, with the functions that have it."""
    found: dict[_Rule, list[str]] = {}
    for function in sorted(_by_function()):
        for rule in rules_of(function, kind):
            found.setdefault(rule, []).append(function)
    return found


@cache
def route_of(function: str, key: str) -> str | None:
    """The R source that confirms a function's departure, if there is any."""
    if key == QUIRKS_OFF.key:
        routes = [getattr(module, "WITHOUT_QUIRKS", {}).get(function) for module in _modules()]
    else:
        routes = [rule.route for rule in rules_of(function, Departure) if rule.key == key]
    return next(filter(None, routes), None)


@cache
def route_functions() -> str:
    """R source that makes every function that a route may use visible where it runs.

    They are those of the .R files here, and the recipes. An R process reads them only once.
    """
    files = sorted(Path(__file__).parent.rglob("*.R"))
    texts = [path.read_text(encoding="utf-8") for path in files]
    texts += filter(None, (function.recipe for function in FUNCTIONS.values()))
    lines = [
        "if (is.null(globalenv()$.routes)) local({",
        *texts,
        'assign(".routes", environment(), globalenv())',
        "}, new.env(parent = parent.env(environment())))",
        "invisible(`parent.env<-`(environment(), globalenv()$.routes))",
    ]
    return "\n".join(lines)
