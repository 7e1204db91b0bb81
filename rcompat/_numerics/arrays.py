"""The arrays that the numerics take and give, and quick ways to go through them."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.kernel import choose

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]

_Function = TypeVar("_Function", bound=Callable[..., Any])


def once_per_count(function: Callable[[Floats], Floats], counts: Floats) -> Floats:
    """`function(counts)`, from a table of its values if the counts are many and close together."""
    if len(counts) < 2 or not (most := counts.max()) < (least := counts.min()) + len(counts) / 2:
        return function(counts)
    places: Integers = (counts - least).astype(np.int64)
    return function(least + np.arange(most - least + 1))[places]


def _viewed(argument: Any) -> Any:
    if isinstance(argument, tuple) and hasattr(argument, "_make"):
        return argument._make(map(_viewed, argument))
    return argument.data if isinstance(argument, np.ndarray) else argument


def choose_loop(function: _Function, seconds: float) -> _Function:
    """`choose` for a kernel that only reads and writes single elements of its arrays.

    Run plainly, it gets memory views of them. These yield Python's own numbers, which are several
    times faster than NumPy's scalars and raise none of NumPy's warnings.
    """

    def plain(*arguments: Any) -> Any:
        return function(*map(_viewed, arguments))

    return choose(function, seconds, cast(_Function, plain))
