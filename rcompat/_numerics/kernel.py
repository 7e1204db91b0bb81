"""Plain Python functions that Numba can also compile, unchanged, for bulk work."""

import os
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])

_kernels: list[Callable[..., Any]] = []
_known_to_numba: set[Callable[..., Any]] = set()
_compiled: dict[Callable[..., Any], Any] = {}
_lock = threading.Lock()


def kernel(function: _Function) -> _Function:
    """Register a function that keeps to scalars, tuples, arrays, `math` and other kernels."""
    _kernels.append(function)
    return function


def _sources_stamp() -> int:
    """Changes when any file of the numerics does. Numba itself watches the entry's file alone."""
    folders = os.walk(os.path.dirname(__file__))
    paths = (os.path.join(top, name) for top, _, names in folders for name in names)
    return max(os.stat(path).st_mtime_ns for path in paths if path.endswith(".py"))


def _compile(function: Callable[..., Any]) -> Any:
    import numba
    from numba.extending import register_jitable

    for other in _kernels:
        if other not in _known_to_numba:
            register_jitable(error_model="numpy")(other)
            _known_to_numba.add(other)
    stamp = _sources_stamp()

    def entry(*arguments: Any) -> Any:
        stamp  # noqa: B018  (what a function closes over is part of its key in Numba's cache)
        return function(*arguments)

    entry.__qualname__ = f"{function.__module__.rpartition('.')[2]}.{function.__name__}"
    try:
        return numba.njit(entry, cache=True, nogil=True, error_model="numpy")
    except RuntimeError:  # neither the package's folder nor the user's cache can be written
        return numba.njit(entry, nogil=True, error_model="numpy")


def compiled(function: _Function) -> _Function:
    """A kernel as machine code that releases the GIL. Numba is imported on the first request."""
    with _lock:
        if function not in _compiled:
            _compiled[function] = _compile(function)
    return cast(_Function, _compiled[function])
