"""Wald's limits for ratios of [[a, b], [c, d]], with the cases in the first column.

The arguments are NumPy's floats or arrays, so that a zero gives NaN or infinity, as in R.
"""

from typing import Any

import numpy as np


def log_risk_ratio_variance(a: Any, b: Any, c: Any, d: Any) -> Any:
    """Katz, Baptista, Azen and Pike (1978), Biometrics 34, 469–474."""
    return b / (a * (a + b)) + d / (c * (c + d))


def log_odds_ratio_variance(a: Any, b: Any, c: Any, d: Any) -> Any:
    """Woolf (1955), Annals of Human Genetics 19, 251–253."""
    return 1 / a + 1 / b + 1 / c + 1 / d


def ratio_limits(ratio: Any, log_variance: Any, z: float) -> tuple[Any, Any]:
    """The limits that lie z standard errors from the ratio on the log scale."""
    factor = np.exp(z * np.sqrt(log_variance))
    return ratio / factor, ratio * factor
