"""What all simulated p-values share: the number of replicates, its limits and its wording."""

from rcompat import _arguments
from rcompat._arguments import LARGEST_INTEGER
from rcompat._text.numbers import as_character

_MOST_DRAWS = 10**11


def read_replicates(B: object) -> int:
    """The argument `B`, checked. Its limit is R's own."""
    return _arguments.whole_number(B, "B", 1, LARGEST_INTEGER)


def check_size(total: float, replicates: int, draws_each: float) -> None:
    """Refuse a simulation that is past R's integers, or that would run for hours."""
    if total > LARGEST_INTEGER:
        raise ValueError(
            f"x has a total of {total:,.0f}, but simulate_p_value=True takes at most "
            f"{LARGEST_INTEGER:,}; at this size use chisq_test without it"
        )
    if replicates * draws_each > _MOST_DRAWS:
        raise ValueError(
            f"B = {replicates:,} needs {replicates * draws_each:.3g} random numbers for this x, "
            f"past the limit of {_MOST_DRAWS:.0e}; use B = {int(_MOST_DRAWS / draws_each):,} or "
            f"less, or do without simulate_p_value"
        )


def p_value(extreme: int, replicates: int) -> float:
    """The observed data count as one more replicate, so the p-value is never 0."""
    return (1 + extreme) / (1 + replicates)


def method_suffix(replicates: int) -> str:
    """What R appends to the name of the test. B is a double there, so 100000 reads 1e+05."""
    return f" with simulated p-value\n\t (based on {as_character(float(replicates))} replicates)"
