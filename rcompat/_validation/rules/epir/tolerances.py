"""The digits of epiR's that `epi_2by2` gives up, because only rounding decides them."""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

from rcompat._calls import Call
from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import chi_squared
from rcompat._numerics.roots import EPSILON
from rcompat._r.epir.quirks import faults
from rcompat._r.epir.reading import cells_of, read_table
from rcompat._r.epir.releases.designs import Design
from rcompat._r.epir.releases.history import design_of
from rcompat._r.epir.study import Cells, Study
from rcompat._validation.answers.answer import Values
from rcompat._validation.rules.epir import noise
from rcompat._validation.rules.kinds import PRINTOUT, RELATIVE_TOLERANCE, Tolerance
from rcompat._validation.rules.shared import TIE_CAP, fisher_ties, rounding_alone, search_tie

LIMITS = r"\$(lower|upper)$"
_HALVING_STEP = 4e-7


def design_in(call: Call) -> Design:
    version = str(call.arguments.get("version") or call.settings.epiR)
    method = str(call.arguments.get("method", "cohort.count"))
    return design_of(version, method, len(cells_in(call).a) > 1)


def study_in(call: Call, rows: int | None = None) -> Study:
    """The study of a call, or that of its crude table for a field of one row."""
    level, units = (call.arguments.get(*pair) for pair in (("conf_level", 0.95), ("units", 100)))
    study = Study(
        cells_in(call), float(str(level)), float(str(units)), design_in(call).measures, {}
    )
    return study.pooled if rows == 1 else study


def _sizes(values: Values) -> Floats:
    return np.asarray(np.abs(np.nan_to_num(values, posinf=0, neginf=0)))


def score_ratio_noise(call: Call, cells: Cells) -> Floats:
    transposes = faults.TRANSPOSED_RISK_RATIO_LADDER in design_in(call).faults
    return noise.of_score_ratio(cells.transposed if transposes else cells)


def prints_a_score_limit(call: Call) -> bool:
    """Whether the summary has a fraction that is built on the risk ratio's score limits."""
    design = design_in(call)
    return design.crude_as_strata and design.frequency == "risk"


def _of_score_ratio(call: Call, limits: Values) -> Floats:
    relative = score_ratio_noise(call, study_in(call, len(limits)).cells)
    return np.minimum(relative, noise.SLIGHT) * _sizes(limits)


def _of_score_fraction(call: Call, limits: Values) -> Floats | float:
    """A fraction is 1 less the reciprocal of a ratio. Only the crude one has score limits."""
    return _of_score_ratio(call, [1 - limit for limit in limits]) if len(limits) == 1 else 0.0


def _in_summary(
    family: str, allowance: Callable[[Call, Values], Floats | float], call: Call, limits: Values
) -> list[float]:
    """A fraction's allowance, in its row of the summary and as a percentage."""
    return [
        100 * float(np.max(allowance(call, [limit / 100]))) if row.family == family else 0.0
        for row, limit in zip(design_in(call).summary, limits, strict=True)
    ]


SCORE_RATIO = Tolerance(
    rf"[RP]R\.\w+\.score{LIMITS}",
    "epiR loses digits in the score limits of a risk ratio. With p1 and p2 the risks of rows of n1 "
    "and n2, as the release reads the table, and g = (1 + n2/n1) / (1 - p2)² / p1, "
    "1e-9 × (g/1000)² is allowed, up to 1e-6. A fraction that is built on those limits follows.",
    "1e-9 is first passed at g = 2,500, and 1e-6 at g = 60,000",
    cap=1e-6,
    allowance=_of_score_ratio,
)
# A fraction near 0 magnifies the error of a ratio near 1.
SCORE_FRACTION = SCORE_RATIO._replace(
    paths=rf"\$AFRisk\.\w+\.wald{LIMITS}", measured="2e-4", cap=5e-4, allowance=_of_score_fraction
)
SCORE_SUMMARY = SCORE_FRACTION._replace(
    paths=rf"summary{LIMITS}", allowance=partial(_in_summary, "AFRisk", _of_score_fraction)
)


def koopman_noise(call: Call, limits: Values) -> Floats:
    cells = study_in(call, len(limits)).cells
    transposes = faults.TRANSPOSED_KOOPMAN in design_in(call).faults
    return noise.of_koopman(cells.transposed if transposes else cells, _sizes(limits))


KOOPMAN = Tolerance(
    rf"koopman{LIMITS}",
    "Where a limit is large, or the first risk p1 is near 1 as the release reads the table, epiR's "
    "equation for Koopman's limits is noisy. 50 epsilon × limit × (1 / (1 - p1)² + n) is allowed, "
    "up to 1e-6.",
    "1.5e-8",
    cap=1e-6,
    allowance=lambda call, limits: (
        np.minimum(koopman_noise(call, limits), noise.SLIGHT) * _sizes(limits)
    ),
)


def _of_halving(call: Call, limits: Values, reciprocal: bool) -> Floats:
    """Every stratum's number needed to treat has the limits of all strata."""
    study = study_in(call, len(limits))
    steps = _HALVING_STEP * np.array(noise.decides_a_halving(study.cells, study.z))
    return np.asarray(steps.max() * _sizes(limits) ** 2 if reciprocal else steps * study.units)


HALVING = Tolerance(
    rf"\$ARisk\.\w+\.score{LIMITS}",
    "Where the bisection for a risk difference's score limit comes within rounding of its stopping "
    "rule, epiR may take one step more or fewer. For such a table alone, 4e-7 absolute is allowed "
    "in the difference, up to 1e-5 of it. The number needed to treat follows.",
    "2.4e-6",
    cap=1e-5,
    allowance=partial(_of_halving, reciprocal=False),
)
HALVING_RECIPROCAL = HALVING._replace(
    paths=rf"NNT\.\w+\.score{LIMITS}", allowance=partial(_of_halving, reciprocal=True)
)


def breslow_day_noise(call: Call) -> tuple[float, float, bool]:
    """The true statistic, the error that is allowed in it, and whether epiR's may be larger."""
    statistic, error = noise.of_breslow_day(cells_in(call))
    slight = noise.SLIGHT * max(statistic, noise.SLIGHT)
    return statistic, min(slight, error), not error <= slight


def _of_breslow_day_p_value(call: Call, p_values: Values) -> float:
    statistic, error, _ = breslow_day_noise(call)
    df = len(cells_in(call).a) - 1
    high, low = (chi_squared.upper_tail(max(statistic + e, 0), df) for e in (-error, error))
    return high - low + EPSILON


BRESLOW_DAY = Tolerance(
    r"(bOR\.homog|brday)\$test\.statistic$",
    "epiR's fitted counts in the Breslow-Day test are off by about epsilon × n / |1 - OR|. That "
    "shows where the statistic is near 0, the common odds ratio is near 1 or huge, or the counts "
    "are huge. What 20 times that error does to the test is allowed, up to 1e-6.",
    "1.3e-7, with two billion subjects",
    cap=1e-6,
    floor=1e-12,
    allowance=lambda call, statistics: breslow_day_noise(call)[1],
)
BRESLOW_DAY_P_VALUE = BRESLOW_DAY._replace(
    paths=r"(bOR\.homog|brday)\$p\.value$", allowance=_of_breslow_day_p_value
)


def _of_population_fraction(call: Call, limits: Values) -> float:
    study = study_in(call, rows=1)
    total, unexposed = (np.ravel(study[f"risk.{row}"]) for row in ("total", "unexposed"))
    with np.errstate(all="ignore"):
        errors = 4 * EPSILON * study.units * (1 + unexposed / total) / total
    return float(_sizes(errors.tolist()).max())


ROUNDED_RISKS = Tolerance(
    rf"PAFRisk\.\w+\.wald{LIMITS}",
    "A limit of the population fraction compares two risks, each of which epiR has to about "
    "epsilon, absolute. Four times what that does to the fraction is allowed.",
    "1.7e-8, at a risk of 2e-8",
    cap=1e-6,
    floor=1e-14,
    allowance=_of_population_fraction,
)
ROUNDED_RISKS_IN_SUMMARY = ROUNDED_RISKS._replace(
    paths=rf"summary{LIMITS}", allowance=partial(_in_summary, "PAFRisk", _of_population_fraction)
)


def _ties(call: Call, values: Values) -> list[bool]:
    return [fisher_ties(cells, call) for cells in study_in(call, len(values)).cells.tables()]


def _of_conditional_fraction(call: Call, fractions: Values) -> Floats | float:
    """Such a fraction is 1 less the reciprocal of the conditional odds ratio, and follows it."""
    if len(fractions) == 1 and design_in(call).crude_as_strata:
        return 0.0
    of_ratio = np.where(SEARCH_TIE.allowance(call, fractions), TIE_CAP, RELATIVE_TOLERANCE)
    return np.asarray(of_ratio * _sizes([1 - fraction for fraction in fractions]))


SEARCH_TIE = search_tie(r"OR\.\w+\.mle\$", _ties)
CONDITIONAL_FRACTION = Tolerance(
    r"\$AFest\.strata\.wald\$",
    "A fraction that is built on the conditional odds ratio may be off by as much as that ratio's "
    "own allowance makes it, which near 0 is more than 1e-9 of the fraction.",
    "3e-9 relative, at a fraction of 0.006; 4e-5 at a tie",
    cap=TIE_CAP,
    allowance=_of_conditional_fraction,
    floor=1e-12,
)
CONDITIONAL_SUMMARY = CONDITIONAL_FRACTION._replace(
    paths=r"summary\$(est|lower|upper)$",
    allowance=partial(_in_summary, "AFest", _of_conditional_fraction),
)


def _of_pirikahu(call: Call, limits: Values) -> float:
    study = study_in(call, len(limits))
    return 0.0 if (study.cells.b + study.cells.d).all() else 4 * EPSILON * study.units


ONLY_CASES = Tolerance(
    rf"piri{LIMITS}",
    "If everyone is a case, Pirikahu's limits are 0, and epiR's are rounding alone.",
    "1e-17 absolute",
    cap=0.0,
    floor=1e-10,
    allowance=_of_pirikahu,
)
TINY_MID_P_LIMIT = Tolerance(
    rf"cfield{LIMITS}",
    "The search for a mid-P limit stops within 1e-4 of it. For a limit about that small, rounding "
    "in the steps of the search then shows, and 1e-12 absolute is allowed.",
    "1.7e-13 absolute",
    cap=1e-7,
    allowance=lambda call, limits: 1e-12,
)
LONG_NUMBERS = Tolerance(
    PRINTOUT,
    "A huge attributable fraction is printed with more digits than a double has right. Those "
    "past the thirteenth are not compared.",
    "the sixteenth digit",
    cap=0.0,
    noise=r"(?<=[\d.,]{14})\d+",
)

TOLERANCES = (
    SCORE_RATIO,
    SCORE_FRACTION,
    SCORE_SUMMARY,
    KOOPMAN,
    HALVING,
    HALVING_RECIPROCAL,
    BRESLOW_DAY,
    BRESLOW_DAY_P_VALUE,
    ROUNDED_RISKS,
    ROUNDED_RISKS_IN_SUMMARY,
    SEARCH_TIE,
    CONDITIONAL_FRACTION,
    CONDITIONAL_SUMMARY,
    rounding_alone(r"(w[RO]R\.homog|woolf)\$test\.statistic$"),
    ONLY_CASES,
    TINY_MID_P_LIMIT,
    LONG_NUMBERS,
)


def cells_in(call: Call) -> Cells:
    """The four cells of each stratum, in a call that takes a 2×2 or 2×2×K table."""
    arguments = call.arguments
    with warnings.catch_warnings(action="ignore"):
        table = read_table(arguments.get("dat", arguments.get("x")))
    return cells_of(table, arguments.get("outcome") == "as.rows")
