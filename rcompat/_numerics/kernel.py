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

Where Numba cannot be used, compiling never pays, and the first slow job warns.
"""

import sys
import threading
from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy as np

from rcompat._warnings import warn

if TYPE_CHECKING:
    from rcompat._numerics.compiler import Compiled

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Prices, in seconds: to start Numba, to load one saved kernel after that, and to compile one.
_START = 0.6
_LOAD = 0.02
_COMPILE = 2.5

_kernels: list[Callable[..., Any]] = []
_lean: set[Callable[..., Any]] = set()
_spent: defaultdict[Callable[..., Any], float] = defaultdict(float)
_compiled: dict[Callable[..., Any], Any] = {}
_obstacle: str | None = None
# Taken for good by the one thread that warns.
_unwarned = threading.Lock()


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


def obstacle() -> str | None:
    """Why nothing is compiled, if Numba has been tried and has failed."""
    return _obstacle


def _has_numba() -> bool:
    global _obstacle
    from rcompat._numerics import compiler

    _obstacle = _obstacle or compiler.obstacle()
    return _obstacle is None


def _give_up(function: Callable[..., Any], why: str) -> Callable[..., Any]:
    """Run this kernel plainly after all, and compile no others."""
    global _obstacle
    _obstacle = _obstacle or why
    _warn_of_slowness()
    return interpreted(function)


def _warn_of_slowness() -> None:
    if _unwarned.acquire(blocking=False):
        warn(
            UserWarning,
            f"{_obstacle}, so this call and others as large will be slow. The numbers are the same",
        )


@cache
def _machine_code(function: Callable[..., Any]) -> "Compiled":
    from rcompat._numerics.compiler import Compiled

    return Compiled(function, function in _lean, _kernels, partial(_give_up, function))


def _is_saved(function: Callable[..., Any]) -> bool:
    return _machine_code(function).is_saved


@cache
def _announce(kept: bool) -> None:
    """Explain the wait, once, to someone who is watching."""
    if sys.stderr is not None and sys.stderr.isatty():
        after = "Later runs reuse the code." if kept else "Set NUMBA_CACHE_DIR to keep the code."
        print(f"rcompat is compiling, which takes some seconds. {after}", file=sys.stderr)


def compiled(function: _Function) -> _Function:
    """A kernel as machine code that releases the GIL, whatever the price, if Numba works."""
    if function not in _compiled:
        if not _has_numba():
            return interpreted(function)
        if not _is_saved(function):
            _announce(_machine_code(function).is_kept)
        _compiled.setdefault(function, _machine_code(function))
    return cast(_Function, _compiled[function])


def pays_to_compile(function: Callable[..., Any], seconds: float, ahead: float = 0) -> bool:
    """Whether to compile work that takes this long plainly. If not, the time counts as spent.

    A job of unknown length asks as it goes, with a guess at the seconds that lie `ahead`.
    """
    if function in _compiled and _obstacle is None:
        return True
    total = _spent[function] + seconds + ahead
    # Only Numba knows where it saves, so it is not asked until loading would pay.
    if total >= (_LOAD if _compiled else _START):
        if _has_numba():
            if total >= _COMPILE or _is_saved(function):
                return True
        elif total >= _COMPILE:
            _warn_of_slowness()
    _spent[function] += seconds
    return False


def choose(function: _Function, seconds: float, plain: _Function | None = None) -> _Function:
    """The kernel compiled, if that pays. Otherwise `plain`, or else the kernel as it is."""
    if pays_to_compile(function, seconds):
        return compiled(function)
    return plain or interpreted(function)
