"""Every field that may differ from R's by more than 1e-9, with its reason and measured error."""

import math

import numpy as np

from rcompat._bridge import rxc
from rcompat._bridge.answer import Values
from rcompat._bridge.departures.epi import SLIGHT_NOISE, koopman_noise
from rcompat._bridge.inputs import cells_in
from rcompat._bridge.rules import PRINTOUT, Tolerance
from rcompat._rcode.call import Call


def _allowed_noise_of_koopman(call: Call, limits: Values) -> float:
    sizes = np.nan_to_num(limits, posinf=0)
    return float((np.minimum(koopman_noise(call, limits), SLIGHT_NOISE) * sizes).max())


def _gap_between_risks(call: Call, limits: Values) -> float:
    cells = cells_in(call)
    most = max(cells.cases.sum(), cells.unexposed.sum())
    return 1e-13 if most > 0.99 * cells.total.sum() else 0.0


def _error_of_r_solve(call: Call, p_value: Values) -> float:
    shape = np.shape(np.asarray(call.arguments["x"]))
    is_general = len(shape) == 3 and shape[:2] != (2, 2)
    return -1e-10 * p_value[0] * math.log(p_value[0]) if is_general and p_value[0] > 0 else 0.0


TOLERANCES = [
    Tolerance(
        "fisher_test",
        r"p\.value$",
        "Larger than 2×2 only. Past a million tables, R's pooling of near ties shows: 1e-6 is "
        "allowed. R's log factorials are a running sum: 1e-13 times the total count is allowed.",
        "2.3e-7 from near ties; 7e-15 times the total",
        floor=rxc.error_of_r,
    ),
    Tolerance(
        "mantelhaen_test",
        r"p\.value$",
        "Strata larger than 2×2 only. R's statistic loses digits if the last level is rare, and a "
        "tiny p-value magnifies that: 1e-10 times -log(p) is allowed.",
        "4e-12 times -log(p)",
        floor=_error_of_r_solve,
    ),
    Tolerance(
        "breslow_day_test|woolf_test",
        r"\$statistic$",
        "Where the strata have the same odds ratio, the statistic is rounding alone. Its square "
        "root may be off by 1e-11.",
        "6e-15 in the root",
        floor=lambda call, values: 1e-22 + 2e-11 * math.sqrt(abs(values[0])),
        noise=r"(?<=X-squared = )[\d.]+e-(2[3-9]|[3-9]\d)\b",
    ),
    Tolerance(
        "woolf_test",
        r"\$expected$",
        "The logarithm of a common odds ratio of 1 is rounding alone.",
        "2.2e-16 absolute",
        floor=lambda call, values: 1e-15,
    ),
    Tolerance(
        "epi_2by2",
        r"koopman\$(lower|upper)$",
        "2.0.94 only. Where a limit is large, or nearly all cases are exposed, epiR's equation is "
        "so noisy that the last bit of its critical value moves the limit. With a and c the cases "
        "and n the total, 50 epsilon × limit × ((1 + a/c)² + n) is allowed, up to 1e-6.",
        "18 in place of the 50",
        floor=_allowed_noise_of_koopman,
    ),
    Tolerance(
        "epi_2by2",
        r"(PAFRisk\.\w+\.wald|massoc\.summary)\$(lower|upper)$",
        "Where over 99% are unexposed, or are cases, a population fraction's limit is the gap "
        "between two like risks: 1e-13 absolute is allowed, as the summary gives it in per cent.",
        "1.7e-14 absolute",
        floor=_gap_between_risks,
    ),
    Tolerance(
        "epi_2by2",
        PRINTOUT,
        "A huge attributable fraction is printed with more digits than a double has right. Those "
        "past the thirteenth are not compared.",
        "the sixteenth digit",
        noise=r"(?<=[\d.]{14})\d+",
    ),
]
