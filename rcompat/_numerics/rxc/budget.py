"""Limits on work and memory. They are counted, not timed, so every machine refuses alike.

The one exception is a machine without Numba, where the default work would take half an hour.
"""

import math
import weakref
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.arrays import Integers
from rcompat._numerics.kernel import compiled, interpreted, obstacle, pays_to_compile

# What a sweep's kernel returns: the nodes done so far, its work, and the room that it lacks.
Progress = tuple[int, int, int]

DEFAULT_WORKSPACE = 200_000
# A unit of work is about a nanosecond.
_WORK = 26e9
_BYTES = 1.25 * 2**30
# The work and the memory within which a table is quick to solve.
_QUICK_WORK, _QUICK_BYTES = 4e8, 2**28
# The seconds that a unit of work takes in plain Python.
_PLAIN = 6e-8
# Without Numba, the default workspace allows this share of the work.
_PLAIN_SHARE = 1 / 31
# A kernel returns to Python, where Ctrl-C is seen, at the first node after a chunk of work.
_FIRST_CHUNK, _CHUNK = 2_000_000, 50_000_000
# The first arrays are not charged, as keeping their account would slow a small table down.
_FREE_BYTES = 2**24
_BYTES_OF: dict[type, int] = {np.float64: 8, np.int64: 8, np.int32: 4}
# A kernel gives up on a single node past this, with `OVERRUN` for its work.
_NODE_WORK = 2_000_000_000
OVERRUN = 2**62
# So many nodes are a fair sample of a sweep.
SAMPLE = 64


class OverBudget(Exception):
    """The table needs more work or memory than is allowed."""


def work_factor(workspace: float) -> float:
    """Each 16 times the default workspace doubles the work allowed."""
    return float(max(1.0, workspace / DEFAULT_WORKSPACE) ** 0.25)


def in_quick_tables(work: float, workspace: float) -> float:
    """This much work, as a multiple of that within which a table is quick to solve."""
    return work / (_QUICK_WORK * work_factor(workspace))


def plain_share(workspace: float) -> float:
    """The share of its work that a workspace allows without Numba. From 2e7 on, it is all."""
    return min(1.0, _PLAIN_SHARE * work_factor(workspace) ** 3)


class Budget:
    """Runs the kernels and hands out the large arrays of one test."""

    def __init__(self, workspace: float = DEFAULT_WORKSPACE, *, quick: float = 0) -> None:
        """Each unit of workspace adds 4 bytes, as in R. `quick` allows so many quick tables."""
        self.work, self.bytes = _WORK * work_factor(workspace), _BYTES
        if quick:
            self.work = quick * _QUICK_WORK * work_factor(workspace)
            self.bytes = min(quick * _QUICK_BYTES, _BYTES)
        self.bytes += 4 * max(workspace, DEFAULT_WORKSPACE)
        self._whole, self._free, self._unbilled = self.work, min(_FREE_BYTES, self.bytes), 0
        self._first: Callable[..., Any] | None = None
        # A quick budget decides between two answers, so it is the same with Numba and without.
        self._plain_share = 1.0 if quick else plain_share(workspace)
        # An array, so that the kernels see a cut.
        self.node_work = np.array([_NODE_WORK], np.int64)

    def _cut_if_plain(self) -> None:
        if self._plain_share < 1 and obstacle():
            whole, self._plain_share = self._whole * self._plain_share, 1.0
            self.work, self._whole = self.work - (self._whole - whole), whole
            self.node_work[0] = min(_NODE_WORK, whole / 4)

    def spend(self, work: float) -> None:
        self.work -= work
        if self.work < 0:
            raise OverBudget

    def share_spent(self) -> float:
        return 1 - self.work / self._whole

    def foresee(self, work: float) -> None:
        """Give up now if a forecast of the work ahead is well past the budget."""
        if work > self.work + self._whole / 2:
            raise OverBudget

    def empty(self, shape: int | tuple[int, ...], dtype: type = np.float64) -> NDArray[Any]:
        """An array that is charged for as long as it lives."""
        size = (shape if isinstance(shape, int) else math.prod(shape)) * _BYTES_OF[dtype]
        if size > self.bytes:
            raise OverBudget
        array: NDArray[Any] = np.empty(shape, dtype)
        if size <= self._free:
            self._free -= size
        else:
            self.bytes -= size
            weakref.finalize(array, self._release, size)
        return array

    def zeros(self, shape: int | tuple[int, ...], dtype: type = np.float64) -> NDArray[Any]:
        array = self.empty(shape, dtype)
        array.fill(0)
        return array

    def resized(self, array: NDArray[Any], used: int, length: int) -> NDArray[Any]:
        """A longer array that starts with the first `used` entries of this one."""
        longer = self.empty((length, *array.shape[1:]), array.dtype.type)
        longer[:used] = array[:used]
        return longer

    def _release(self, size: int) -> None:
        self.bytes += size

    def run(self, kernel: Callable[..., Any], ahead: float, *arguments: Any) -> Any:
        """Run a kernel, with about this much work in sight.

        The kernels of a test are compiled together, so the time of all counts toward the first.
        """
        self._first = self._first or kernel
        done, self._unbilled = self._unbilled, 0
        if not pays_to_compile(self._first, done * _PLAIN, ahead * _PLAIN):
            self._cut_if_plain()
            return interpreted(kernel)(*arguments)
        compiled(self._first)
        return compiled(kernel)(*arguments)

    def sweep(
        self,
        kernel: Callable[..., Progress],
        order: Integers,
        arguments: tuple[Any, ...],
        grow: Callable[[int, float], tuple[Any, ...]] = lambda room, share: (),
        node_work: int = 0,
        room_work: int = 0,
    ) -> None:
        """Call `kernel(order, done, chunk, *arguments, *outputs)` until it has visited `order`.

        `grow(room, share)` gives the outputs, with that much room, when that share is done.
        `node_work` guesses at the work of one node, and `room_work` at that of a unit of room.

        The order is scattered, so the first nodes foretell the whole, and a refusal comes early.
        The further a sweep has come, the more it may overrun: a late refusal helps nobody.
        """
        done = spent = room = 0
        self.spend(0)
        foretold = 0.0
        while done < len(order):
            outputs = grow(room, done / len(order))
            chunk = min(_FIRST_CHUNK + spent // 2, _CHUNK)
            ahead = foretold + max(node_work, room * room_work)
            done, work, room = self.run(kernel, ahead, order, done, chunk, *arguments, *outputs)
            spent, self.work, self._unbilled = spent + work, self.work - work, work
            foretold = spent * (len(order) - done) / max(done, 1)
            is_fair = done >= SAMPLE and spent > self._whole / 128
            if spent + is_fair * foretold > (1.25 + done / len(order)) * (self.work + spent):
                raise OverBudget


def next_length(used: int, room: int, share: float) -> int:
    """The length for an array that holds `used` entries after this share of a sweep."""
    foretold = 1.1 * used / share if share else 0.0
    return room + int(max(1.25 * used, min(foretold, 8 * used)))
