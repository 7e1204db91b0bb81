"""Plain Python functions that Numba can also compile, unchanged, for bulk work."""

import threading
from collections.abc import Callable
from functools import cache
from types import FunctionType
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


@cache
def _build_stamp() -> str:
    """A digest of the processor and of all the numerics. Numba itself watches a single file."""
    from hashlib import sha256
    from pathlib import Path

    from llvmlite.binding import get_host_cpu_name

    digest = sha256(get_host_cpu_name().encode())
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]


def _stamped(function: Callable[..., Any]) -> FunctionType:
    """A copy whose name, and so whose files in Numba's cache, belong to this build alone.

    Builds that share a name share an index, in which two processes that save at once can pair
    one's entry with the other's code. Apart, they can only overwrite a file with its equal.
    """
    copy = FunctionType(function.__code__, function.__globals__, closure=function.__closure__)
    copy.__defaults__ = function.__defaults__
    copy.__qualname__ = f"{function.__qualname__}_{_build_stamp()}"
    return copy


def _compile(function: Callable[..., Any]) -> Any:
    import numba
    from numba.extending import register_jitable

    for other in _kernels:
        if other not in _known_to_numba:
            register_jitable(error_model="numpy")(other)
            _known_to_numba.add(other)
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return numba.njit(_stamped(function), cache=True, **options)
    except RuntimeError:  # neither the package's folder nor the user's cache can be written
        return numba.njit(function, **options)


def compiled(function: _Function) -> _Function:
    """A kernel as machine code that releases the GIL. Numba is imported on the first request."""
    with _lock:
        if function not in _compiled:
            _compiled[function] = _compile(function)
    return cast(_Function, _compiled[function])
