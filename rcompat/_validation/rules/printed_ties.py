"""Values that lie halfway between two printed ones, where R's rounding error picks a digit."""

import math
import re
from decimal import Decimal

from rcompat._calls import Call
from rcompat._validation.answers.answer import Answer
from rcompat._validation.rules.kinds import PRINTOUT, Departure, Rules


def _is_tie(value: float, printed: str, noise: float) -> bool:
    """Whether the value is within relative `noise` of halfway from a printed number to the next."""
    for text in re.findall(r"\d+\.\d+(?:e[-+]\d+)?", printed):
        half = 0.5 * 10.0 ** int(Decimal(text).as_tuple().exponent)
        if abs(abs(value - float(text)) - half) <= noise * value < math.inf:
            return True
    return False


def _has_tied_p_value(call: Call, answer: Answer) -> bool:
    if call.function == "fisher_test" and answer.fields.get("res$alternative") == ["two.sided"]:
        return False
    shown = "".join(re.findall(r"p-value = \S+", answer.printed))
    return any(_is_tie(value, shown, 1e-13) for value in answer.fields.get("res$p.value", ()))


def _has_tied_limit(call: Call, answer: Answer) -> bool:
    paths = (path for path in answer.fields if path.endswith(("$conf.int", "$measure")))
    values = (value for path in paths for value in answer.fields[path])
    # The noise in the limit of a lopsided table reaches 1e-10, and R may print eleven digits of it.
    shown = " ".join(re.findall(r"[\d.]{8,}\S*", answer.printed))
    return any(_is_tie(value, shown, 1e-10) for value in values)


_P_VALUE = Departure(
    "p-value-tie",
    f"^{PRINTOUT}$",
    "The p-value lies halfway between two printed ones, where R's rounding error picks the last "
    "digit; rcompat prints the exact value as R would.",
    _has_tied_p_value,
    route='res$p.value[] <- as.numeric(sprintf("%.4e", res$p.value))',
)
_LIMIT = Departure(
    "fisher-limit-tie",
    f"^{PRINTOUT}$",
    "The search for a conditional limit stops halfway between two printed values, where rounding "
    "error picks the last digit on either side.",
    _has_tied_limit,
)

RULES: Rules = {
    "binom_test": (_P_VALUE,),
    "poisson_test": (_P_VALUE,),
    "mcnemar_exact": (_P_VALUE,),
    "fisher_test": (_P_VALUE, _LIMIT),
    "oddsratio": (_LIMIT,),
    "oddsratio_fisher": (_LIMIT,),
    "CrossTable": (_LIMIT,),
}
