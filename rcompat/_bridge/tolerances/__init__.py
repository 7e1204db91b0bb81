"""The tolerances of every module in this folder."""

from importlib import import_module
from pkgutil import iter_modules

from rcompat._bridge.rules import Tolerance

TOLERANCES: list[Tolerance] = [
    rule
    for module in iter_modules(__path__)
    for rule in import_module(f"{__name__}.{module.name}").TOLERANCES
]
