"""Marks the plain Python functions that Numba can also compile, unchanged, for bulk work."""

from collections.abc import Callable
from typing import Any, TypeVar

_Function = TypeVar("_Function", bound=Callable[..., Any])

KERNELS: list[Callable[..., Any]] = []


def kernel(function: _Function) -> _Function:
    """Register a function that keeps to scalars, tuples, arrays, `math` and other kernels."""
    KERNELS.append(function)
    return function
