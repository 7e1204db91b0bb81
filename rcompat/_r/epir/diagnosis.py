"""The measures of a diagnostic test, from [[a, b], [c, d]] with the test in the rows."""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions.quantiles import clopper_pearson, normal_critical
from rcompat._numerics.large_sample import wald
from rcompat._numerics.large_sample.proportions import wilson_limits

# An estimate with its lower and upper limit.
Estimate: TypeAlias = tuple[float, float, float]
# From x successes in n trials, the confidence level, and whether to keep epiR's faults.
Proportion: TypeAlias = Callable[[float, float, float, bool], Estimate]

# In epiR's order.
STATISTICS = (
    *("ap", "tp", "se", "sp", "diag.ac", "diag.or", "nndx", "youden", "pv.pos", "pv.neg"),
    *("lr.pos", "lr.neg", "p.rout", "p.rin", "p.tpdn", "p.tndp", "p.dntp", "p.dptn"),
)


def _share(x: float, n: float) -> float:
    return x / n if n else math.nan


def _exact(x: float, n: float, level: float, quirks: bool) -> Estimate:
    return _share(x, n), *clopper_pearson(x, n, (1 - level) / 2)


def _wilson(x: float, n: float, level: float, quirks: bool) -> Estimate:
    """Wilson (1927), JASA 22, 209–212.

    Written as a centre and a reach, a limit of 0 is rounding error, which epiR may print as -0.00.
    """
    if not n:
        return math.nan, math.nan, math.nan
    p, z = x / n, normal_critical(level)
    if not quirks:
        return p, *wilson_limits(x, n, z, 0)
    scale = 1 + z * z / n
    centre = (p + z * z / (2 * n)) / scale
    reach = z * math.sqrt((p * (1 - p) + z * z / (4 * n)) / n) / scale
    return p, centre - reach, centre + reach


def _agresti(x: float, n: float, level: float, quirks: bool) -> Estimate:
    """Agresti and Coull (1998), The American Statistician 52, 119–126.

    epiR reports the centre of the interval as the estimate, and lets the limits pass 0 and 1.
    """
    z = normal_critical(level)
    size = n + z * z
    centre = (x + z * z / 2) / size
    reach = z * math.sqrt(centre * (1 - centre)) * size**-0.5
    if quirks:
        return centre, centre - reach, centre + reach
    return _share(x, n), max(0.0, centre - reach), min(1.0, centre + reach)


def _jeffreys(x: float, n: float, level: float, quirks: bool) -> Estimate:
    """Brown, Cai and DasGupta (2001), Statistical Science 16, 101–133.

    They move a limit to 0 or 1 where the estimate lies there. epiR does not.
    """
    from scipy.special import betainccinv, betaincinv

    shape = x + 0.5, n - x + 0.5, (1 - level) / 2
    lower = float(betaincinv(*shape)) if quirks or x > 0 else 0.0
    return _share(x, n), lower, float(betainccinv(*shape)) if quirks or x < n else 1.0


PROPORTIONS: dict[str, Proportion] = {
    "exact": _exact,
    "wilson": _wilson,
    "agresti": _agresti,
    "clopper-pearson": _exact,
    "jeffreys": _jeffreys,
}


def measures(counts: Floats, method: str, level: float, quirks: bool) -> Floats:
    """A row for each of `STATISTICS`, with the estimate and its limits."""
    (a, b), (c, d) = counts
    z = normal_critical(level)
    parts = {
        **{"ap": (a + b, c + d), "tp": (a + c, b + d), "diag.ac": (a + d, b + c)},
        **{"se": (a, c), "sp": (d, b), "pv.pos": (a, b), "pv.neg": (d, c)},
        **{"p.tndp": (c, a), "p.tpdn": (b, d), "p.dntp": (b, a), "p.dptn": (c, d)},
        "p.rout": (c + d, a + b),
    }
    found = {
        name: np.array(PROPORTIONS[method](float(x), float(x + others), level, quirks))
        for name, (x, others) in parts.items()
    }
    found["p.rin"] = found["ap"]

    def ratio(estimate: float, log_variance: float) -> Floats:
        return np.array([estimate, *wald.ratio_limits(estimate, log_variance, z)])

    def likelihood_ratio(estimate: float, shares: tuple[str, str]) -> Floats:
        """Simel, Samsa and Matchar (1991), Journal of Clinical Epidemiology 44, 763–770."""
        first, second = (found[name][0] for name in shares)
        variance = (1 - first) / (first * (a + c)) + (1 - second) / (second * (b + d))
        return ratio(estimate, variance)

    with np.errstate(all="ignore"):
        found["diag.or"] = ratio(a * d / (b * c), wald.log_odds_ratio_variance(a, b, c, d))
        sensitivity, specificity = a / (a + c), d / (b + d)
        found["lr.pos"] = likelihood_ratio(sensitivity / (1 - specificity), ("se", "p.tpdn"))
        found["lr.neg"] = likelihood_ratio((1 - sensitivity) / specificity, ("p.tndp", "sp"))
        found["youden"] = found["se"] - (1 - found["sp"])
        needed = 1 / found["youden"]
        found["nndx"] = np.array([needed[0], needed[1:].min(), needed[1:].max()])
    return np.array([found[name] for name in STATISTICS])
