"""Where `epi_2by2` departs from epiR."""

import math

import numpy as np

from rcompat._calls import PRINTOUT, REFUSES, Answer, Call, Departure, Tolerance, stops_with
from rcompat._calls.answer import Values
from rcompat._epir.reading import cells_in
from rcompat._epir.releases.history import design_of
from rcompat._epir.report.sentences import STRENGTH
from rcompat._epir.study import Cells
from rcompat._numerics.arrays import Floats
from rcompat._numerics.roots import EPSILON

SLIGHT_NOISE = 1e-6

WORDING = Departure(
    "epi-wording",
    r"massoc\.interp\$text",
    "The sentences that interpret the measures are in rcompat's own words.",
    own_words=f"\n {STRENGTH}:",
)


def _lacks_e_value(call: Call, answer: Answer) -> bool:
    if call.arguments.get("version") != "2.0.94" or answer.error is None:
        return False
    design = design_of("2.0.94", str(call.arguments.get("method", "cohort.count")), False)
    return design.stops_at(cells_in(call))


def koopman_noise(call: Call, limits: Values) -> Floats:
    """A bound on the relative noise in 2.0.94's Koopman limits, of the strata or the crude table.

    Its fitted risk is off by the limit times epsilon, and it divides by 1 less that risk.
    """
    cells = cells_in(call)
    if len(limits) < len(cells.a):
        cells = Cells(*(cell.sum(keepdims=True) for cell in cells))
    growth = (cells.cases / np.where(cells.c > 0, cells.c, math.inf)) ** 2 + cells.total
    return np.asarray(50 * EPSILON * growth * np.maximum(np.nan_to_num(limits, posinf=0), 1))


def _is_noisy(call: Call, answer: Answer) -> bool:
    limits = (values for path, values in answer.fields.items() if "koopman$" in path)
    return any(koopman_noise(call, values).max() > SLIGHT_NOISE for values in limits)


def _lacks_cornfield(call: Call, answer: Answer) -> bool:
    """Told from the crude interval if there is one, as epiR never blanks that for a zero cell."""
    paths = (f"res$massoc.detail$OR.{scope}.cfield$lower" for scope in ("crude", "strata"))
    lower = next((answer.fields[path] for path in paths if path in answer.fields), None)
    return not lower or math.isnan(lower[0])


def _lacks_exact_test(call: Call, answer: Answer) -> bool:
    p_values = answer.fields.get("res$massoc.detail$chi2.strata.fisher$p.value.2s", [0.0])
    return isinstance(p_values[0], str) or math.isnan(p_values[0])


def _overflows(call: Call, answer: Answer) -> bool:
    """R's mantelhaen.test gives NA here although the crude test shows cases and non-cases."""
    mh, crude = (
        answer.fields.get(f"res$massoc.detail$chi2.{test}$test.statistic", [0.0])[0]
        for test in ("mh", "crude.uncor")
    )
    return math.isnan(mh) and not math.isnan(crude)


CORNFIELD = Departure(
    "epi-cornfield",
    r"OR\.\w+\.cfield[$@]",
    "epiR leaves its Cornfield interval empty or NA for most tables; rcompat always gives it.",
    _lacks_cornfield,
)
KOOPMAN_NOISE = Departure(
    "epi-koopman-noise",
    r"koopman\$(lower|upper)$",
    "Where nearly all cases are exposed, rounding noise decides the later digits of 2.0.94's "
    "Koopman limits, and rcompat's noise may be other. quirks=False has none.",
    _is_noisy,
)
TWO_BILLION = Departure(
    "epi-two-billion",
    rf"(mle|fisher|AFest\.strata\.wald|massoc\.summary)\$|^{PRINTOUT}$",
    "From two billion subjects on, epiR gives NA for the exact test and the conditional odds "
    "ratio; rcompat gives their true values.",
    _lacks_exact_test,
)
OVERFLOW = Departure(
    "epi-overflow",
    rf"chi2\.mh\$|^{PRINTOUT}$",
    "epiR's Mantel-Haenszel test is NA where integer counts overflow; rcompat gives what it "
    "gives for doubles.",
    _overflows,
)
E_VALUE_FAILS = Departure(
    "epi-e-value-fails",
    REFUSES,
    "epiR 2.0.94 stops at the E-value of a ratio that is 0 or infinite; rcompat gives the "
    "answer, with none of epiR's faults.",
    _lacks_e_value,
)
SEARCH_FAILS = Departure(
    "epi-search-fails",
    REFUSES,
    "epiR stops when a search for a limit meets NaN; rcompat gives the answer.",
    stops_with("missing value where", "not of opposite sign", "time limit", "is NA"),
)
STRATA_FAIL = Departure(
    "epi-strata-fail",
    REFUSES,
    "epiR stops on a 2x2x1 table and on strata of two billion subjects, and 2.0.57 on strata "
    'with "case.control" or "as.rows"; rcompat gives the answer.',
    stops_with(
        "invalid 'row.names' length",
        "is not a matrix",
        "invalid 'x'",
        "too large to be integer",
    ),
)


def _allowed_noise_of_koopman(call: Call, limits: Values) -> float:
    sizes = np.nan_to_num(limits, posinf=0)
    return float((np.minimum(koopman_noise(call, limits), SLIGHT_NOISE) * sizes).max())


def _gap_between_risks(call: Call, limits: Values) -> float:
    cells = cells_in(call)
    most = max(cells.cases.sum(), cells.unexposed.sum())
    return 1e-13 if most > 0.99 * cells.total.sum() else 0.0


KOOPMAN_DIGITS = Tolerance(
    r"koopman\$(lower|upper)$",
    "2.0.94 only. Where a limit is large, or nearly all cases are exposed, epiR's equation is "
    "so noisy that the last bit of its critical value moves the limit. With a and c the cases "
    "and n the total, 50 epsilon × limit × ((1 + a/c)² + n) is allowed, up to 1e-6.",
    "18 in place of the 50",
    floor=_allowed_noise_of_koopman,
)


LIKE_RISKS = Tolerance(
    r"(PAFRisk\.\w+\.wald|massoc\.summary)\$(lower|upper)$",
    "Where over 99% are unexposed, or are cases, a population fraction's limit is the gap "
    "between two like risks: 1e-13 absolute is allowed, as the summary gives it in per cent.",
    "1.7e-14 absolute",
    floor=_gap_between_risks,
)


LONG_NUMBERS = Tolerance(
    PRINTOUT,
    "A huge attributable fraction is printed with more digits than a double has right. Those "
    "past the thirteenth are not compared.",
    "the sixteenth digit",
    noise=r"(?<=[\d.]{14})\d+",
)


RULES = (
    WORDING,
    CORNFIELD,
    KOOPMAN_NOISE,
    TWO_BILLION,
    OVERFLOW,
    E_VALUE_FAILS,
    SEARCH_FAILS,
    STRATA_FAIL,
    KOOPMAN_DIGITS,
    LIKE_RISKS,
    LONG_NUMBERS,
)
