"""Limits on work and memory. They are counted, not timed, so every machine refuses alike."""

import math
import weakref
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from rcompat._numerics.arrays import Integers
from rcompat._numerics.kernel import compiled

# What a sweep's kernel returns: the nodes done so far, its work, and the room that it lacks.
Progress = tuple[int, int, int]

DEFAULT_WORKSPACE = 200_000
# A unit of work is about a nanosecond.
_WORK = 26e9
_BYTES = 1.25 * 2**30
# A kernel returns to Python, where Ctrl-C is seen, at the first node after this much work.
CHUNK = 50_000_000
# A kernel gives up on a single node past this, with `OVERRUN` for its work.
NODE_WORK = 2_000_000_000
OVERRUN = 2**62
# So many nodes are a fair sample of a sweep.
_SAMPLE = 64


class OverBudget(Exception):
    """The table needs more work or memory than is allowed."""


class Budget:
    """Runs the kernels and hands out the large arrays of one test."""

    def __init__(self, workspace: float = DEFAULT_WORKSPACE, *, interpret: bool = False) -> None:
        """Each 16 times the workspace doubles the work; each unit adds 4 bytes, as in R."""
        workspace = max(workspace, DEFAULT_WORKSPACE)
        self.work = _WORK * (workspace / DEFAULT_WORKSPACE) ** 0.25
        self.bytes = _BYTES + 4 * workspace
        self._interpret = interpret

    def spend(self, work: float) -> None:
        self.work -= work
        if self.work < 0:
            raise OverBudget

    def empty(self, shape: int | tuple[int, ...], dtype: DTypeLike = np.float64) -> NDArray[Any]:
        """An array that is charged for as long as it lives."""
        size = (shape if isinstance(shape, int) else math.prod(shape)) * np.dtype(dtype).itemsize
        if size > self.bytes:
            raise OverBudget
        array = np.empty(shape, dtype)
        self.bytes -= size
        weakref.finalize(array, self._release, size)
        return array

    def zeros(self, shape: int | tuple[int, ...], dtype: DTypeLike = np.float64) -> NDArray[Any]:
        array = self.empty(shape, dtype)
        array.fill(0)
        return array

    def resized(self, array: NDArray[Any], used: int, length: int) -> NDArray[Any]:
        """A longer array that starts with the first `used` entries of this one."""
        longer = self.empty((length, *array.shape[1:]), array.dtype)
        longer[:used] = array[:used]
        return longer

    def _release(self, size: int) -> None:
        self.bytes += size

    def run(self, kernel: Callable[..., Any], *arguments: Any) -> Any:
        return (kernel if self._interpret else compiled(kernel))(*arguments)

    def sweep(
        self,
        kernel: Callable[..., Progress],
        order: Integers,
        arguments: tuple[Any, ...],
        grow: Callable[[int, float], tuple[Any, ...]] = lambda room, share: (),
    ) -> None:
        """Call `kernel(order, done, *arguments, *outputs)` until it has visited all of `order`.

        `grow(room, share)` gives the outputs, with that much room, when that share is done.
        The order is scattered, so the first nodes foretell the whole, and a refusal comes early.
        """
        done = spent = room = 0
        while done < len(order):
            outputs = grow(room, done / len(order))
            done, work, room = self.run(kernel, order, done, *arguments, *outputs)
            self.spend(work)
            spent += work
            foretold = spent * (len(order) - done) / max(done, 1)
            if done >= _SAMPLE and spent > 4 * CHUNK and foretold > 1.25 * self.work:
                raise OverBudget


def next_length(used: int, room: int, share: float) -> int:
    """The length for an array that holds `used` entries after this share of a sweep."""
    foretold = 1.1 * used / share if share else 0.0
    return room + int(max(1.25 * used, min(foretold, 8 * used)))
