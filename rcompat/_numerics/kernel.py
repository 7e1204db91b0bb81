"""Plain Python functions that Numba can also compile, and the one rule for when it does.

Mark such a function with `@kernel`. To run it, say how long the work takes without compiling:

    choose(count_tables, seconds=2e-6 * tables.size)(tables)
    choose(count_tables, seconds=1e-8 * tables.size, plain=count_with_numpy)(tables)

The first line runs the kernel itself as plain Python, and the second a vectorised twin. Where the
two ways need different arguments, ask `pays_to_compile(count_tables, seconds)`, and then call
`compiled(count_tables)` or do the work plainly. Both ways must give the same numbers, bit for bit.
So keep `math.lgamma` out of a kernel's results: Python has its own, and Numba calls the system's.

The rule: a kernel runs plainly until the seconds that it has had in this process, with those now
asked for, would have paid for its machine code. That price is the time to load the code if an
earlier process saved it, and else the time to compile it. So a short script never waits for Numba,
and a long one takes at most about twice as long as the better choice would have. An estimate of
`seconds` within a factor of two is good enough. Ask once for a whole job, not for each piece.
"""

import sys
import threading
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numpy as np

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Prices, in seconds: to start Numba, to load one saved kernel after that, and to compile one.
_START = 0.6
_LOAD = 0.02
_COMPILE = 2.5

_kernels: list[Callable[..., Any]] = []
_lean: set[Callable[..., Any]] = set()
_known_to_numba: set[Callable[..., Any]] = set()
_spent: defaultdict[Callable[..., Any], float] = defaultdict(float)
_compiled: dict[Callable[..., Any], Any] = {}
_lock = threading.RLock()


def kernel(function: _Function) -> _Function:
    """Register a function that keeps to scalars, tuples, arrays, `math` and other kernels."""
    _kernels.append(function)
    return function


def lean_kernel(function: _Function) -> _Function:
    """Register a kernel that only reads and writes single entries of the arrays that it is given.

    It and the kernels that it calls make no array, and slice only those of one dimension. It then
    compiles sooner and runs faster, both ways.
    """
    _lean.add(function)
    return kernel(function)


def _viewed(value: Any) -> Any:
    """Arrays as memory views, whose entries are Python's numbers and so are faster to work with."""
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_viewed, value))
    return value.data if isinstance(value, np.ndarray) else value


def interpreted(function: _Function) -> _Function:
    """A kernel as plain Python."""
    if function not in _lean:
        return function
    return cast(_Function, lambda *arguments: function(*_viewed(arguments)))


@cache
def _build_stamp() -> str:
    """A digest of the processor and of all the numerics. Numba itself watches a single file."""
    from hashlib import sha256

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


@cache
def _dispatcher(function: Callable[..., Any]) -> Any:
    """Numba's wrapper, which loads or compiles the kernel when it is first called."""
    import numba

    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    if function in _lean:
        options["_nrt"] = False  # no counting of references to arrays
    try:
        # Numba saves beside the source or, if the install is read-only, in the user's cache.
        return numba.njit(_stamped(function), cache=True, **options)
    except RuntimeError:  # neither can be written
        return numba.njit(function, **options)


@cache
def _is_saved(function: Callable[..., Any]) -> bool:
    dispatcher = _dispatcher(function)
    folder = dispatcher.stats.cache_path
    return bool(folder) and any(Path(folder).glob(f"*.{dispatcher.py_func.__qualname__}-*.nbc"))


@cache
def _announce(kept: bool) -> None:
    """Explain the wait, once, to someone who is watching."""
    if sys.stderr is not None and sys.stderr.isatty():
        after = "Later runs reuse the code." if kept else "Set NUMBA_CACHE_DIR to keep the code."
        print(f"rcompat is compiling, which takes some seconds. {after}", file=sys.stderr)


def compiled(function: _Function) -> _Function:
    """A kernel as machine code that releases the GIL, whatever the price."""
    if function not in _compiled:
        with _lock:
            from numba.extending import register_jitable

            for other in set(_kernels) - _known_to_numba:
                register_jitable(error_model="numpy")(other)
                _known_to_numba.add(other)
            if not _is_saved(function):
                _announce(bool(_dispatcher(function).stats.cache_path))
            _compiled[function] = _dispatcher(function)
    return cast(_Function, _compiled[function])


def pays_to_compile(function: Callable[..., Any], seconds: float, ahead: float = 0) -> bool:
    """Whether to compile work that takes this long plainly. If not, the time counts as spent.

    A job of unknown length asks as it goes, with a guess at the seconds that lie `ahead`.
    """
    if function in _compiled:
        return True
    with _lock:
        total = _spent[function] + seconds + ahead
        # Only Numba knows where it saves, so it is not asked until loading would pay.
        if total >= (_LOAD if _compiled else _START) and (total >= _COMPILE or _is_saved(function)):
            return True
        _spent[function] += seconds
        return False


def choose(function: _Function, seconds: float, plain: _Function | None = None) -> _Function:
    """The kernel compiled, if that pays. Otherwise `plain`, or else the kernel as it is."""
    if pays_to_compile(function, seconds):
        return compiled(function)
    return plain or interpreted(function)
