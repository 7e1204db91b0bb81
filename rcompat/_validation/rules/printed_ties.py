"""Values that lie halfway between two printed ones, where R's rounding error picks a digit."""

from rcompat._calls import Call
from rcompat._validation.answers.answer import Answer
from rcompat._validation.rules.kinds import PRINTOUT, Departure, Rules


def _is_tie(value: float, digits: int) -> bool:
    """Whether a value is, but for rounding, halfway between two numbers of this many digits."""
    text = f"{value:.{digits}e}"
    return text.partition("e")[0].endswith("5") and abs(float(text) - value) < 1e-13 * value


def _has_tied_p_value(call: Call, answer: Answer) -> bool:
    if call.function == "fisher_test" and answer.fields.get("res$alternative") == ["two.sided"]:
        return False
    return any(_is_tie(value, 4) for value in answer.fields.get("res$p.value", ()))


def _has_tied_limit(call: Call, answer: Answer) -> bool:
    paths = (path for path in answer.fields if path.endswith(("$conf.int", "$measure")))
    return any(_is_tie(value, 7) for path in paths for value in answer.fields[path])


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
    "error picks the seventh digit on either side.",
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
