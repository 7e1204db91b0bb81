"""R's uniform random numbers: the Mersenne Twister.

Matsumoto and Nishimura (1998), ACM Transactions on Modeling and Computer Simulation 8, 3–30.
NumPy's MT19937 gives the same words, but a call to it from compiled code costs more than R
spends on a whole cell of a random table.
"""

from functools import lru_cache
from threading import get_ident
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rcompat._numerics.arrays import Floats
from rcompat._numerics.kernel import kernel

# A place in the stream: the argument of R's set.seed, or the integers of its .Random.seed.
Stream: TypeAlias = int | tuple[int, ...]
# The generator's words, then how many of them have been used. Drawing changes it in place.
Twister: TypeAlias = NDArray[np.int64]

_WORDS, _LAG = 624, 397
# The first integer of .Random.seed: R's code for its default generator and sampler.
_DEFAULT_KINDS = 10403
_WARM_UP = 51


def _seeded_words(seed: int) -> list[int]:
    """R fills the twister from the congruential generator 69069, less its first few values."""
    words = []
    for _ in range(_WARM_UP + _WORDS):
        seed = (69069 * seed + 1) % 2**32
        words.append(seed)
    return words[_WARM_UP:]


def twister_at(stream: Stream) -> Twister:
    """A generator of its own whose next number is R's next."""
    if isinstance(stream, int):
        return np.array([*_seeded_words(stream), _WORDS], dtype=np.int64)
    return np.array([*stream[2:], stream[1]], dtype=np.int64) % 2**32


def seed_of(state: tuple[int, ...]) -> int | None:
    """The argument of set.seed that leaves this .Random.seed; None if numbers have been drawn."""
    seed = state[2]
    for _ in range(_WARM_UP + 1):
        seed = (seed - 1) * pow(69069, -1, 2**32) % 2**32
    seed -= 2**32 * (seed >= 2**31)
    return seed if np.array_equal(twister_at(seed), twister_at(state)) else None


def place_of(twister: Twister) -> Stream:
    """The generator's state as R's .Random.seed."""
    *words, used = twister.astype(np.int32).tolist()
    return _DEFAULT_KINDS, used, *words


@kernel
def _twisted(word: int, following: int, lagged: int) -> int:
    joined = (word & 0x80000000) | (following & 0x7FFFFFFF)
    return lagged ^ (joined >> 1) ^ (-(joined & 1) & 0x9908B0DF)


@kernel
def _renew(twister: Twister) -> None:
    """Make the next words. The loops are split where an index wraps round, so they vectorise."""
    for k in range(_WORDS - _LAG):
        twister[k] = _twisted(twister[k], twister[k + 1], twister[k + _LAG])
    for k in range(_WORDS - _LAG, _WORDS - 1):
        twister[k] = _twisted(twister[k], twister[k + 1], twister[k + _LAG - _WORDS])
    twister[_WORDS - 1] = _twisted(twister[_WORDS - 1], twister[0], twister[_LAG - 1])
    twister[_WORDS] = 0


@kernel
def _word(twister: Twister) -> int:
    """The next 32 random bits."""
    if twister[_WORDS] == _WORDS:
        _renew(twister)
    word: int = twister[twister[_WORDS]]
    twister[_WORDS] += 1
    word ^= word >> 11
    word ^= (word << 7) & 0x9D2C5680
    word ^= (word << 15) & 0xEFC60000
    return word ^ (word >> 18)


@kernel
def uniform(twister: Twister) -> float:
    """A number between 0 and 1. R never gives 0, but half a step in its place."""
    word = _word(twister)
    return word / 2**32 if word else 0.5 / (2**32 - 1)


@lru_cache(maxsize=8)
def _numpy_generator(thread: int) -> "np.random.MT19937":
    """One for each thread, kept because a new one takes as long as 20,000 draws."""
    return np.random.MT19937(0)


def uniforms(twister: Twister, count: int) -> Floats:
    """Many of `uniform` at once, from NumPy's generator of the same words."""
    generator = _numpy_generator(get_ident())
    state: Any = {"key": twister[:-1].tolist(), "pos": int(twister[-1])}
    generator.state = {"bit_generator": "MT19937", "state": state}
    words = generator.random_raw(count).view(np.int64)
    state = generator.state["state"]
    twister[:-1], twister[-1] = state["key"], state["pos"]
    return np.asarray(np.maximum(words * 2.0**-32, 0.5 / (2**32 - 1)))


@kernel
def uniform_index(twister: Twister, size: int, bits: int) -> int:
    """One of range(size), by rejection from numbers of `bits` bits, which R takes 16 to a word."""
    index = size
    while index >= size:
        index = 0
        for _ in range(bits // 16 + 1):
            index = (index << 16) | (_word(twister) >> 16)
        index &= (1 << bits) - 1
    return index
