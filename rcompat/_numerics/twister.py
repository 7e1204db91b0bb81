"""R's uniform random numbers, from NumPy's Mersenne Twister.

Matsumoto and Nishimura (1998), ACM Transactions on Modeling and Computer Simulation 8, 3–30.
"""

from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from rcompat._numerics.kernel import kernel

if TYPE_CHECKING:
    from numpy.random import Generator

# A place in the stream: the argument of R's set.seed, or the integers of its .Random.seed.
Stream: TypeAlias = int | tuple[int, ...]

_WORDS = 624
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


def generator_at(stream: Stream) -> "Generator":
    """A generator of its own whose next number is R's next."""
    used, words = (
        (_WORDS, _seeded_words(stream)) if isinstance(stream, int) else (stream[1], stream[2:])
    )
    twister = np.random.MT19937(0)
    key = np.array(words, dtype=np.int64).astype(np.uint32)
    twister.state = {"bit_generator": "MT19937", "state": {"key": key, "pos": used}}
    return np.random.Generator(twister)


def place_of(generator: "Generator") -> Stream:
    """The generator's state as R's .Random.seed."""
    state = generator.bit_generator.state["state"]
    return _DEFAULT_KINDS, int(state["pos"]), *state["key"].view(np.int32).tolist()


@kernel
def uniform(generator: "Generator") -> float:
    """One 32-bit word as a fraction. R never gives 0, but half a step in its place."""
    word = generator.integers(0, 2**32)
    return word / 2**32 if word else 0.5 / (2**32 - 1)
