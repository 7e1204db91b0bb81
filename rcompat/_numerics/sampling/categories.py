"""Drawing categories with given probabilities, by the two methods that R's `sample` uses.

Ripley (1987), Stochastic Simulation, section 3.3. Walker (1977), ACM Transactions on
Mathematical Software 3, 253–256. Williams (1964), Communications of the ACM 7, 347–348.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.arrays import Integers
from rcompat._numerics.kernel import choose, lean_kernel
from rcompat._numerics.sampling.twister import Twister, uniform, uniform_index, uniforms

# R turns to the alias method past this many categories that are not negligible.
_MOST_FOR_INVERSION = 200


class Sampler(NamedTuple):
    """For inversion, cumulative probabilities and the category at each of them.

    For the alias method, the chance that each category is kept, and the one it gives way to.
    """

    by_alias: bool
    cuts: NDArray[np.float64]
    categories: NDArray[np.int64]


def _sift_down(heap: list[int], p: list[float], place: int, size: int) -> None:
    while (child := 2 * place + 1) < size:
        if child + 1 < size and p[heap[child + 1]] < p[heap[child]]:
            child += 1
        if p[heap[place]] <= p[heap[child]]:
            return
        heap[place], heap[child] = heap[child], heap[place]
        place = child


def _likeliest_first(p: list[float]) -> list[int]:
    """Heapsort. No other sort will do: R's draws depend on the order in which it leaves ties."""
    heap = list(range(len(p)))
    for place in reversed(range(len(p) // 2)):
        _sift_down(heap, p, place, len(p))
    for size in reversed(range(1, len(p))):
        heap[0], heap[size] = heap[size], heap[0]
        _sift_down(heap, p, 0, size)
    return heap


def _inversion(p: NDArray[np.float64]) -> Sampler:
    order = np.array(_likeliest_first(p.tolist()), dtype=np.int64)
    # The last category takes all that is left, so it needs no cut.
    return Sampler(False, np.cumsum(p[order[:-1]]), order)


def _alias(p: NDArray[np.float64]) -> Sampler:
    """Each category short of an equal share is topped up by one that has more than its share."""
    shares = (p * len(p)).tolist()
    aliases = np.arange(len(p), dtype=np.int64)
    short = [category for category, share in enumerate(shares) if share < 1]
    ample = [category for category, share in enumerate(shares) if share >= 1]
    for taker in short:  # which grows as givers fall short
        if not ample:
            break
        aliases[taker] = giver = ample[-1]
        shares[giver] += shares[taker] - 1
        if shares[giver] < 1:
            short.append(ample.pop())
    return Sampler(True, np.array(shares), aliases)


def sampler(weights: NDArray[np.float64]) -> Sampler:
    """R's choice of method. It rescales the weights by their sum, added up in order."""
    p = weights / np.cumsum(weights)[-1]
    many = np.count_nonzero(len(p) * p > 0.1) > _MOST_FOR_INVERSION
    return _alias(p) if many else _inversion(p)


@lean_kernel
def _draw_by_alias(twister: Twister, method: Sampler, drawn: Integers) -> None:
    _, cuts, aliases = method
    bits = math.ceil(math.log2(len(cuts)))
    for k in range(len(drawn)):
        slot = uniform_index(twister, len(cuts), bits)
        drawn[k] = slot if uniform(twister) < cuts[slot] else aliases[slot]


@lean_kernel
def _draw_by_inversion(twister: Twister, method: Sampler, drawn: Integers) -> None:
    _, cuts, categories = method
    for k in range(len(drawn)):
        point, slot = uniform(twister), 0
        for place in range(len(cuts)):  # faster than a search, whose branches are random
            slot += point > cuts[place]
        drawn[k] = categories[slot]


def _invert_with_numpy(twister: Twister, method: Sampler, drawn: Integers) -> None:
    drawn[:] = method.categories[method.cuts.searchsorted(uniforms(twister, len(drawn)))]


def drawer(method: Sampler, job_seconds: float) -> Callable[[Twister, Sampler, Integers], None]:
    """A function that fills an array with random categories."""
    if method.by_alias:
        return choose(_draw_by_alias, job_seconds)
    return choose(_draw_by_inversion, job_seconds, plain=_invert_with_numpy)
