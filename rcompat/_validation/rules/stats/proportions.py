"""Where the tests of proportions and rates depart from R."""

import math

import numpy as np

from rcompat._calls import Call
from rcompat._numerics.roots import EPSILON
from rcompat._validation.answers.answer import Answer
from rcompat._validation.rules.kinds import PRINTOUT, REFUSES, Departure, Rules, by, stops_with
from rcompat._validation.rules.shared import is_another_build, rounding_alone

TOO_MANY_COUNTS = Departure(
    "exact-test-gives-up",
    REFUSES,
    "R lists every possible count, and runs out of memory or time.",
    stops_with("cannot allocate", "too long a vector", "time limit", "memory exhausted"),
    route=by("exact_by_bisection"),
)


def _has_a_share_near_1(call: Call, answer: Answer) -> bool:
    counts = np.ravel(np.asarray(call.arguments["x"]))
    return len(counts) == 2 and bool(counts[0] > 1e5 * counts[1])


_HUGE_RATIO = Departure(
    "rate-ratio-limits",
    rf"conf\.int$|{PRINTOUT}",
    "R's limits of a huge rate ratio lose their digits in 1 - p; rcompat's keep them.",
    _has_a_share_near_1,
    route=by("with_reciprocal_limits"),
)


def _has_no_statistic(call: Call, answer: Answer) -> bool:
    return any(map(math.isnan, answer.fields.get("res$statistic", [])))


_CLOSE_SCORES = Departure(
    "trend-close-scores",
    rf"statistic$|p\.value$|{PRINTOUT}",
    "R takes scores that agree to 7 digits for a constant and gives NA; rcompat does not.",
    _has_no_statistic,
    route=by("trend_of_centred_scores"),
)


@np.errstate(all="ignore")
def _noise_in_root(call: Call) -> float:
    """How far rounding can move the square root of the statistic in another build of R."""
    x, n = (np.asarray(call.arguments[name], dtype=float).ravel() for name in ("x", "n"))
    scores = np.asarray(call.arguments.get("score", np.arange(1.0, len(x) + 1)), dtype=float)
    p = np.nansum(x) / np.nansum(n)
    spread = np.nansum(n * (scores - np.nansum(n * scores) / np.nansum(n)) ** 2)
    chi_square = np.nansum((x - n * p) ** 2 / n) / (p * (1 - p))
    noise = 10 * EPSILON * np.sqrt(np.nansum(n * scores**2) / spread * chi_square)
    return 1e-11 + (float(noise) if is_another_build() and np.isfinite(noise) else 0.0)


_ROUNDING = rounding_alone(r"\$statistic$", _noise_in_root)._replace(
    reason="Builds of R differ in the rounding of the regression behind this test. The square "
    "root of the statistic may be off by 1e-11, and by more if the scores are far from 0 beside "
    "their spread: by 10 epsilon × that ratio × the root of Pearson's statistic.",
    measured="2.4 in place of the 10",
)


_ROUNDING_IN_P = _ROUNDING._replace(
    paths=r"\$p\.value$",
    allowance=lambda call, p: (
        _noise_in_root(call) * p[0] * (1 + math.sqrt(-2 * math.log(p[0] or 1)))
    ),
    floor=0.0,
    noise="",
)


def _trips_over_groups(call: Call, answer: Answer) -> bool:
    """Whether R refuses for a reason that its own handling of the groups has brought about."""
    if call.function == "prop_test":
        return call.arguments.get("p") is None and "'p' must have" in (answer.error or "")
    return "'n' must be positive" in (answer.error or "")


TRIPS_OVER_GROUPS = Departure(
    "proportions-gives-up",
    REFUSES,
    "R fails if one group alone is complete, or if a one-way table has two zeros.",
    _trips_over_groups,
    route="x <- c(x); n <- n[!is.na(x)]; x <- x[!is.na(x)]; res <- eval(CALL)",
)


RULES: Rules = {
    "poisson_test": (_HUGE_RATIO, TOO_MANY_COUNTS),
    "prop_trend_test": (_CLOSE_SCORES, _ROUNDING, _ROUNDING_IN_P),
    "pairwise_prop_test": (TRIPS_OVER_GROUPS,),
    "prop_test": (TRIPS_OVER_GROUPS,),
    "binom_test": (TOO_MANY_COUNTS,),
}
WITHOUT_QUIRKS = {
    "poisson_test": by("poisson_with_expected_count"),
    "pairwise_prop_test": by("pairwise_prop_of_vectors"),
}
