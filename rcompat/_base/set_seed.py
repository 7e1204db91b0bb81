"""R's set.seed."""

from rcompat._arguments import LARGEST_INTEGER, truncated
from rcompat._calls import r_function
from rcompat._stream import move_to


@r_function("base::set.seed", is_test=False)
def set_seed(seed: int | None) -> None:
    """R's `set.seed`: make the simulations that follow give what R's would, call after call.

    The stream is that of R's default generator. It belongs to rcompat alone, and is shared by all
    threads; NumPy's and Python's own generators are neither read nor changed.

    Args:
        seed: A whole number from -2,147,483,647 to 2,147,483,647. None forgets the seed, as
            R's NULL does.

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
    move_to(None if seed is None else truncated(seed, "seed", -LARGEST_INTEGER, LARGEST_INTEGER))
