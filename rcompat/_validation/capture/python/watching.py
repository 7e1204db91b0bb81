"""Making the watched functions of a module record their calls, as the port imports it."""

import functools
import inspect
import sys
import weakref
from collections import OrderedDict
from collections.abc import Callable, Iterable
from importlib import import_module
from types import ModuleType, SimpleNamespace
from typing import Any

import numpy as np

from rcompat._calls import functions
from rcompat._calls.source_text import argument_texts, written_as
from rcompat._validation.answers.statistic import Facet, Statistic
from rcompat._validation.capture.python.recording import place, record
from rcompat._validation.counterparts import of_ports
from rcompat._validation.counterparts.register import COUNTERPARTS, Reader

_LIBRARIES = ("scipy", "statsmodels", "rcompat")
# What the latest results stood for, since one may yet be asked for its limits.
_made: OrderedDict[int, tuple[Any, str, list[tuple[Facet, ...]]]] = OrderedDict()
_UNKNOWN: tuple[Any, str, list[tuple[Facet, ...]]] = None, "", []
_MOST_KEPT = 100_000


def _is_inner() -> bool:
    """Whether a library has called its own function. statsmodels passes methods on by a wrapper."""
    frame: Any = sys._getframe(2)
    while (module := frame.f_globals.get("__name__", "")) == "statsmodels.base.wrapper":
        frame = frame.f_back
    return str(module).partition(".")[0] in _LIBRARIES


def _keep(result: Any, name: str, found: list[tuple[Facet, ...]]) -> None:
    key = id(result)
    try:
        anchor = weakref.ref(result, lambda _: _made.pop(key, None))
    except TypeError:  # A tuple has no weak reference, so it is kept alive for its id to hold.
        anchor = result
    _made[key] = anchor, name, found
    if len(_made) > _MOST_KEPT:
        _made.popitem(last=False)


def _record(
    name: str,
    read: Callable[[], Iterable[Facet | tuple[Facet, ...]]],
    result: Any,
    owner: Any = None,
) -> None:
    line, cell = place()
    try:
        with np.errstate(all="ignore"):
            found = [(entry,) if isinstance(entry, Facet) else entry for entry in read()]
    except Exception as problem:  # The port must run on, whatever becomes of the comparison.
        record("unread", [name, line, cell, type(problem).__name__])
        return
    if hasattr(result, "confidence_interval") or hasattr(result, "proportion_ci"):
        _keep(result, name, found)
    for number, facets in enumerate(found):
        row = f"row {number}" if len(found) > 1 else ""
        record("call", Statistic(name, line, facets, cell, _made.get(id(owner), _UNKNOWN)[1], row))


def _binder(function: Callable[..., Any]) -> Callable[..., SimpleNamespace]:
    signature = functools.cache(lambda: inspect.signature(function))

    def given(*arguments: Any, **keywords: Any) -> SimpleNamespace:
        bound = signature().bind(*arguments, **keywords)
        bound.apply_defaults()
        made = _made.get(id(bound.arguments.get("self")), _UNKNOWN)[2]
        return SimpleNamespace(**bound.arguments, made=made)

    return given


def _watched(name: str, function: Callable[..., Any], read: Reader) -> Callable[..., Any]:
    given = _binder(function)

    @functools.wraps(function)
    def watched(*arguments: Any, **keywords: Any) -> Any:
        result = function(*arguments, **keywords)
        if not _is_inner():
            owner = arguments[0] if arguments else None
            _record(name, lambda: read(given(*arguments, **keywords), result), result, owner)
        return result

    return watched


def _texts(function: Callable[..., Any], names: tuple[str, ...]) -> dict[str, str]:
    """How the port wrote its arguments. This frame stands where that of the function would."""
    return dict(zip(names, argument_texts(function, *names), strict=True))


def _watched_own(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    given, names = _binder(function), tuple(inspect.signature(function).parameters)

    @functools.wraps(function)
    def watched(*arguments: Any, **keywords: Any) -> Any:
        with written_as(_texts(watched, names)):
            result = function(*arguments, **keywords)
        read = functools.partial(of_ports.statistics, name, result)
        _record(f"rcompat.{name}", lambda: read(lambda: given(*arguments, **keywords)), None)
        return result

    return watched


def _watch_rcompat(package: ModuleType) -> None:
    """Most of its functions are imported only when they are first asked for."""

    def watch_name(name: str) -> None:
        entry = functions.registered(name)
        if entry and entry.is_test and vars(package).get(name) is entry.python:
            setattr(package, name, _watched_own(name, entry.python))

    def on_demand(name: str) -> Any:
        found = original(name)
        watch_name(name)
        return vars(package).get(name, found)

    original = package.__getattr__
    setattr(package, "__getattr__", on_demand)  # noqa: B010
    for name in package.__all__:
        watch_name(name)


def _replace(home: ModuleType, attribute: str, change: Callable[[Any], Any]) -> None:
    """Replace a method in its class, or a function wherever its library has bound it so far."""
    owner, _, name = attribute.rpartition(".")
    holder = getattr(home, owner, None) if owner else home
    if (original := getattr(holder, name, None)) is None:
        return  # This release of the library lacks it.
    changed, library = change(original), home.__name__.partition(".")[0]
    modules = [m for key, m in list(sys.modules.items()) if key.partition(".")[0] == library]
    for place_of_it in [holder] if owner else [m for m in modules if vars(m).get(name) is original]:
        setattr(place_of_it, name, changed)


def watch(module: ModuleType) -> None:
    name = module.__name__
    if name == "rcompat":
        _watch_rcompat(module)
    elif name == "rcompat.batch":
        for function in module.__all__:
            setattr(module, function, _watched_own(f"batch.{function}", getattr(module, function)))
    else:
        library = name.partition(".")[0]
        record("versions", {library: sys.modules[library].__version__})
        import_module(f"rcompat._validation.counterparts.of_{library}")
        for entry in COUNTERPARTS.values():
            # SciPy's modules import each other, so they are all watched once scipy.stats is whole.
            if entry.home == name or (name == "scipy.stats" and entry.home.startswith(name)):
                change = functools.partial(_watched, entry.name, read=entry.read)
                _replace(import_module(entry.home), entry.attribute, change)
