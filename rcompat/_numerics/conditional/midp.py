"""Mid-P inference on the odds ratio: the observed table counts half in each tail.

Lancaster (1961), JASA 56, 223–234.
"""

from rcompat._numerics.conditional.noncentral import upper_tail


def mid_upper_tail(a: int, b: int, c: int, d: int, psi: float, floor: float) -> float:
    """P(first cell > a) + P(first cell = a) / 2, to within about `floor`."""
    beyond = upper_tail(a + 1, b - 1, c - 1, d + 1, psi, floor) if b > 0 and c > 0 else 0.0
    return (upper_tail(a, b, c, d, psi, floor) + beyond) / 2


def lower_equation(psi: float, args: tuple[int, int, int, int, float]) -> float:
    """Increasing in psi, and zero at the lower limit with tail alpha."""
    a, b, c, d, alpha = args
    return mid_upper_tail(a, b, c, d, psi, alpha * 1e-17) - alpha


def upper_equation(psi: float, args: tuple[int, int, int, int, float]) -> float:
    """Increasing in psi, and zero at the upper limit with tail alpha."""
    a, b, c, d, alpha = args
    return alpha - mid_upper_tail(b, a, d, c, 1 / psi, alpha * 1e-17)
