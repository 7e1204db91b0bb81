"""Pickles that outlive a move of their classes.

Format 2 names one function, `rcompat._restore`, and gives it the name of a class and its state.
Format 1 named each class by the module that then held it, and those modules are imitated here.
"""

import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any, TypeVar

from rcompat._lazy import import_the_rest

_Class = TypeVar("_Class", bound=type)
# Under each name that a pickle may hold, its class, and what makes an instance from a state.
_CLASSES: dict[str, type] = {}
MAKERS: dict[str, Callable[..., Any]] = {}


def _restore(name: str, *state: Any) -> Any:
    if name not in MAKERS:
        import_the_rest()
    return MAKERS[name](*state)


_restore.__module__ = "rcompat"


def reduced(name: str, *state: Any) -> tuple[Any, ...]:
    """What `__reduce__` returns for an object that `MAKERS[name](*state)` makes again."""
    return _restore, (name, *state)


def stored(kind: _Class, maker: Callable[..., Any] | None = None) -> _Class:
    """Register a class. Pickles hold its name, so that name and its state must stay readable."""
    _CLASSES.setdefault(kind.__name__, kind)
    MAKERS.setdefault(kind.__name__, maker or kind)
    return kind


def stored_tuple(kind: _Class) -> _Class:
    """Register a NamedTuple. It may gain fields at its end, if they have defaults."""
    setattr(kind, "__reduce__", lambda self: reduced(kind.__name__, *self))  # noqa: B010
    return stored(kind)


# The modules and whole folders that have gone since format 1.
_GONE = """
    _bridge _distributions _epi _epitools _pairs _random _rcode _results.generics _stats _strata
    _tables.base _tables.flat _tables.table
"""


def _by_name(name: str) -> Any:
    if name == "RFactor":  # which is defined only once pandas is needed
        return type(sys.modules["rcompat"].factor())
    if name.startswith("__"):
        raise AttributeError(name)
    import_the_rest()
    return _CLASSES.get(name) or getattr(sys.modules["rcompat"], name)


class _FormerModules:
    """Python's last resort for an import: it makes up the modules that have gone."""

    def find_spec(self, name: str, *ignored: Any) -> ModuleSpec | None:
        if f"{name}.".startswith(tuple(f"rcompat.{module}." for module in _GONE.split())):
            return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = _by_name


sys.meta_path.append(_FormerModules())
