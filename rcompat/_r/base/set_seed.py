"""R's set.seed."""

from collections.abc import Sequence

from rcompat._arguments import LARGEST_INTEGER, truncated, whole_number
from rcompat._calls import r_function
from rcompat._stream import move_to


def _state(integers: Sequence[int]) -> tuple[int, ...]:
    """R's .Random.seed: the kind of generator, how many of its words are used, and the words."""
    state = tuple(whole_number(n, "seed", -(2**31), LARGEST_INTEGER) for n in integers)
    if len(state) != 626 or state[0] % 100 != 3 or not 0 < state[1] <= 624 or not any(state[3:]):
        raise ValueError(
            "seed must be one whole number, or the 626 integers of .Random.seed under R's default "
            "generator"
        )
    return state


@r_function("base::set.seed", is_test=False)
def set_seed(seed: int | Sequence[int] | None) -> None:
    """R's `set.seed`: make the simulations that follow give what R's would, call after call.

    The stream is that of R's default generator. It belongs to rcompat alone, and is shared by all
    threads; NumPy's and Python's own generators are neither read nor changed.

    Args:
        seed: A whole number from -2,147,483,647 to 2,147,483,647. None forgets the seed, as
            R's NULL does. The 626 integers of R's `.Random.seed` continue a stream of R's.

    Returns:
        Nothing.

    Examples:
        >>> from rcompat import r2dtable
        >>> set_seed(1)
        >>> r2dtable(1, [30, 20], [25, 25])[0].tolist()
        [[16, 14], [9, 11]]

    References:
        Matsumoto and Nishimura (1998), ACM Transactions on Modeling and Computer Simulation 8,
        3–30.
    """
    if isinstance(seed, list | tuple):
        move_to(_state(seed))
    else:
        move_to(
            None if seed is None else truncated(seed, "seed", -LARGEST_INTEGER, LARGEST_INTEGER)
        )
