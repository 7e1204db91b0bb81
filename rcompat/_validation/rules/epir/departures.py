"""Where `epi_2by2` departs from epiR."""

import math
from collections.abc import Callable
from typing import Any

from rcompat._calls import Call
from rcompat._r.epir.quirks import faults
from rcompat._r.epir.report.sentences import STRENGTH
from rcompat._r.epir.study import Cells
from rcompat._validation.answers.answer import Answer, Values
from rcompat._validation.rules.epir import noise, tolerances
from rcompat._validation.rules.epir.tolerances import (
    LIMITS,
    cells_in,
    design_in,
    score_ratio_noise,
    study_in,
)
from rcompat._validation.rules.kinds import (
    PRINTOUT,
    REFUSES,
    RELATIVE_TOLERANCE,
    Departure,
    Rules,
    stops_with,
)
from rcompat._validation.rules.shared import is_missing

_PRINTED_LIMITS = rf"summary{LIMITS}|^{PRINTOUT}$"

WORDING = Departure(
    "epi-wording",
    r"massoc\.interp\$text",
    "The sentences that interpret the measures are in rcompat's own words.",
    own_words=f"\n {STRENGTH}:",
)


def _by(function: str) -> str:
    """A route that is one R function, of epiR's answer and the study."""
    return f"res <- {function}(res, epi_study(CALL, environment()))"


def _lacks_e_value(call: Call, answer: Answer) -> bool:
    return answer.error is not None and _is_valid(call) and design_in(call).stops_at(cells_in(call))


def _is_valid(call: Call) -> bool:
    try:
        design_in(call)
    except (ValueError, TypeError, KeyError):
        return False
    return True


def _strata_and_crude(call: Call) -> tuple[Cells, Cells]:
    study = study_in(call)
    return study.cells, study.pooled.cells


def _koopman_is_noisy(call: Call, answer: Answer) -> bool:
    limits = (values for path, values in answer.fields.items() if "koopman$" in path)
    return any(tolerances.koopman_noise(call, values).max() > noise.SLIGHT for values in limits)


def _koopman_has_one_outcome(call: Call, answer: Answer) -> bool:
    """Later releases transpose the table, and its rows are never empty."""
    a, b, c, d = cells_in(call)
    is_upright = faults.TRANSPOSED_KOOPMAN not in design_in(call).faults
    return is_upright and not ((a + c) * (b + d)).all()


def _score_is_noisy(call: Call, answer: Answer) -> bool:
    bounds = (score_ratio_noise(call, cells) for cells in _strata_and_crude(call))
    return any(bound.max() > RELATIVE_TOLERANCE for bound in bounds)


def _score_noise_is_printed(call: Call, answer: Answer) -> bool:
    """Even noise that a tolerance allows can change the last digit that is printed."""
    noisy = score_ratio_noise(call, cells_in(call)).max() > RELATIVE_TOLERANCE
    return bool(noisy) and tolerances.prints_a_score_limit(call)


def _halving_is_noisy(call: Call, answer: Answer) -> bool:
    z = study_in(call).z
    return any(any(noise.decides_a_halving(cells, z)) for cells in _strata_and_crude(call))


def _ladder_is_noisy(call: Call, answer: Answer) -> bool:
    return noise.moves_the_ladder(*next(study_in(call).pooled.cells.tables()))


def _qbinom_can_fail(call: Call, answer: Answer) -> bool:
    """R's qbinom went wrong from 4,096 cases on, with over 50 cases for each control.

    Later releases can give a count of -0, whose sign a division by it then shows.
    """
    if design_in(call).frequency != "odds":
        return False
    study = study_in(call).pooled
    if call.settings.r_is_at_least("4.4.1"):
        return bool(study["odds.total"][1][0] == 0 < study["odds.unexposed"][1][0])
    a, b, c, d = next(study.cells.tables())
    return any(x > max(4000, 50 * y) for x, y in ((a, b), (c, d), (a + c, b + d)))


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


def _in_rows_of(family: str) -> Callable[[Call, Values], list[bool]]:
    """The `cells` of a departure in the summary, where only one measure has its cause."""
    return lambda call, values: [row.family == family for row in design_in(call).summary]


def _noisy_score_cells(call: Call, limits: Values) -> Any:
    return score_ratio_noise(call, study_in(call, len(limits)).cells) > RELATIVE_TOLERANCE


def _noisy_halving_cells(call: Call, limits: Values) -> list[bool]:
    study = study_in(call, len(limits))
    return noise.decides_a_halving(study.cells, study.z)


def _one_outcome_cells(call: Call, values: Values) -> Any:
    a, b, c, d = study_in(call, len(values)).cells
    return (a + c) * (b + d) == 0


CORNFIELD = Departure(
    "epi-cornfield",
    r"OR\.\w+\.cfield[$@]",
    "epiR leaves its Cornfield interval empty or NA for most tables; rcompat always gives it.",
    _lacks_cornfield,
    route=_by("epi_with_cornfield"),
    cells=is_missing,
)
KOOPMAN_NOISE = Departure(
    "epi-koopman-noise",
    rf"koopman{LIMITS}",
    "Where nearly all cases are exposed, rounding noise decides the later digits of epiR's Koopman "
    "limits; rcompat runs the search without that noise.",
    _koopman_is_noisy,
    route=_by("epi_with_koopman_limits"),
    cells=lambda call, limits: tolerances.koopman_noise(call, limits) > noise.SLIGHT,
)
KOOPMAN_ONE_OUTCOME = Departure(
    "epi-koopman-one-outcome",
    r"koopman\$(est|lower)$",
    "If everyone is a case, epiR 2.0.86 to 2.0.88 miss Koopman's lower limit by up to 0.01%, and "
    "if nobody is, their estimate is 0; rcompat solves for the limit, and gives no estimate.",
    _koopman_has_one_outcome,
    route=_by("epi_with_one_outcome"),
    cells=_one_outcome_cells,
)
SCORE_NOISE = Departure(
    "epi-score-noise",
    rf"([RP]R\.\w+\.score|\$AFRisk\.\w+\.wald){LIMITS}",
    "On a lopsided table, or with risks of 1 and 0, epiR's score limits of the risk ratio are "
    "spoilt, and so is the fraction that is built on them; rcompat solves the score equation.",
    _score_is_noisy,
    route=_by("epi_with_score_limits"),
    cells=_noisy_score_cells,
)
PRINTED_SCORE_NOISE = SCORE_NOISE._replace(
    paths=_PRINTED_LIMITS,
    when=_score_noise_is_printed,
    cells=_in_rows_of("AFRisk"),
)
HALVING_NOISE = Departure(
    "epi-halving-noise",
    rf"\$ARisk\.\w+\.score{LIMITS}",
    "Where a risk is tiny, rounding decides the last step of epiR's bisection for a score limit of "
    "the risk difference; rcompat runs the search without that noise.",
    _halving_is_noisy,
    route=_by("epi_with_halving"),
    cells=_noisy_halving_cells,
)
# Every stratum's number needed to treat has the limits of all strata.
NUMBER_NEEDED_NOISE = HALVING_NOISE._replace(
    paths=rf"NNT\.\w+\.score{LIMITS}",
    cells=lambda call, limits: any(_noisy_halving_cells(call, limits)),
)
LADDER_NOISE = Departure(
    "epi-ladder-noise",
    rf"(OR\.\w+\.score|\$AFest\.\w+\.wald){LIMITS}",
    "If epiR's steps toward a score limit of the odds ratio start next to 1 or beyond 1e5, "
    "rounding decides where they stop; rcompat has no such noise.",
    _ladder_is_noisy,
    route=_by("epi_with_odds_ladder"),
)
PRINTED_LADDER_NOISE = LADDER_NOISE._replace(paths=_PRINTED_LIMITS, cells=_in_rows_of("AFest"))
BRESLOW_DAY_NOISE = Departure(
    "epi-breslow-day-noise",
    r"(bOR\.homog|brday)\$(test\.statistic|p\.value)$",
    "If the common odds ratio is 0, infinite, or 1 but for rounding, epiR's Breslow-Day statistic "
    "is infinite or is noise.",
    lambda call, answer: tolerances.breslow_day_noise(call)[2],
    route=_by("epi_with_breslow_day"),
)
QBINOM = Departure(
    "epi-qbinom",
    rf"\$tab\$ *Odds$|PAFest\.\w+\.wald{LIMITS}",
    "R's qbinom can make a limit of the odds infinite (before R 4.4.1), or give an infinite limit "
    "of the population fraction the wrong sign (since then).",
    _qbinom_can_fail,
    route=_by("epi_with_odds"),
)
PRINTED_QBINOM = QBINOM._replace(paths=_PRINTED_LIMITS, cells=_in_rows_of("PAFest"))
TWO_BILLION = Departure(
    "epi-two-billion",
    rf"(mle|fisher|AFest\.strata\.wald|massoc\.summary)\$|^{PRINTOUT}$",
    "From two billion subjects on, epiR gives NA for the exact test and the conditional odds "
    "ratio.",
    _lacks_exact_test,
    route=_by("epi_with_exact_results"),
)
OVERFLOW = Departure(
    "epi-overflow",
    rf"chi2\.mh\$|^{PRINTOUT}$",
    "epiR's Mantel-Haenszel test is NA where integer counts overflow; rcompat gives what it "
    "gives for doubles.",
    _overflows,
    route=_by("epi_without_overflow"),
    cells=is_missing,
)
E_VALUE_FAILS = Departure(
    "epi-e-value-fails",
    REFUSES,
    "From 2.0.92 on, epiR stops at the E-value of a ratio that is 0 or infinite; rcompat "
    "answers with none of epiR's faults.",
    _lacks_e_value,
    route=_by("epi_without_faults"),
)
SEARCH_FAILS = Departure(
    "epi-search-fails",
    REFUSES,
    "epiR stops when a search for a limit meets NaN.",
    stops_with("missing value where", "not of opposite sign", "time limit", "is NA"),
    route=_by("epi_in_spite_of_failure"),
)
STRATA_FAIL = Departure(
    "epi-strata-fail",
    REFUSES,
    "epiR stops on a 2x2x1 table, and its older releases on strata with "
    '"case.control" or "as.rows".',
    stops_with(
        "invalid 'row.names' length",
        "is not a matrix",
        "invalid 'x'",
        "too large to be integer",
    ),
    route=_by("epi_in_spite_of_failure"),
)


RULES: Rules = {
    "epi_2by2": (
        WORDING,
        CORNFIELD,
        TWO_BILLION,
        OVERFLOW,
        KOOPMAN_ONE_OUTCOME,
        KOOPMAN_NOISE,
        SCORE_NOISE,
        PRINTED_SCORE_NOISE,
        HALVING_NOISE,
        NUMBER_NEEDED_NOISE,
        LADDER_NOISE,
        PRINTED_LADDER_NOISE,
        BRESLOW_DAY_NOISE,
        QBINOM,
        PRINTED_QBINOM,
        E_VALUE_FAILS,
        SEARCH_FAILS,
        STRATA_FAIL,
        *tolerances.TOLERANCES,
    ),
}
WITHOUT_QUIRKS = {"epi_2by2": _by("epi_2by2_without_faults")}
