"""The rules of every function. Each module here has them as `RULES`, by the function's name."""

from functools import cache
from importlib import import_module
from pkgutil import walk_packages
from typing import TypeVar

from rcompat._validation import rules
from rcompat._validation.rules.kinds import Departure, Rules, Tolerance

_Rule = TypeVar("_Rule", Departure, Tolerance)


@cache
def _by_function() -> Rules:
    found: Rules = {}
    for module in walk_packages(rules.__path__, f"{rules.__name__}."):
        for function, listed in getattr(import_module(module.name), "RULES", {}).items():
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
