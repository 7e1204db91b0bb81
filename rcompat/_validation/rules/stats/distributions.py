"""Where the distribution functions depart from R, which is only in far tails and at huge sizes."""

import numpy as np

from rcompat._calls import Call
from rcompat._settings import current
from rcompat._validation.answers.answer import Answer
from rcompat._validation.rules.kinds import WARNS, Departure, Rules, by

VALUES = rf"^res$|{WARNS}"


_LOG_UNDERFLOW = -700


def is_past_underflow(call: Call, answer: Answer) -> bool:
    logs = np.array(call.arguments.get("p", answer.fields.get("res", [])), dtype=float)
    return bool(call.arguments.get("log_p") and (logs < _LOG_UNDERFLOW).any())


def _beta_underflows(call: Call, answer: Answer) -> bool:
    underflowed = any("underflow" in message for message in answer.warned)
    return underflowed or is_past_underflow(call, answer)


def _answers_size(call: Call, answer: Answer) -> bool:
    counts, size = np.array(answer.fields.get("res", [])), np.asarray(call.arguments["size"])
    return not current().r_is_at_least("4.4.1") and bool(((counts == size) & (size > 4096)).any())


_STRIDES_TO_THE_END = Departure(
    "qbinom-strides",
    "^res$",
    "For over 4,096 trials and a probability near 1, R before 4.4.1 can answer the number of "
    "trials, which is not the quantile.",
    _answers_size,
    route=by("from_definition"),
)


_FAR_TAIL = Departure(
    "binomial-far-tail",
    VALUES,
    "R's log of a far binomial tail can underflow or lose its digits; rcompat's does not.",
    _beta_underflows,
    route=by("from_definition"),
)


def _is_noncentral(call: Call, answer: Answer) -> bool:
    return bool(call.arguments.get("ncp"))


_NONCENTRAL_TAILS = Departure(
    "noncentral-chisq-tails",
    VALUES,
    "R cuts the noncentral series short, which spoils small values; rcompat sums all of it.",
    _is_noncentral,
    route=by("from_definition"),
)


def _is_converted(call: Call, answer: Answer) -> bool:
    return bool(call.arguments.get("log_p") or not call.arguments.get("lower_tail", True))


_QHYPER_FAR_TAIL = Departure(
    "qhyper-far-tail",
    VALUES,
    "R turns p into a plain lower tail, which loses a tiny one; rcompat keeps it as given.",
    _is_converted,
    route=by("from_definition"),
)


_QNORM_FAR_TAIL = Departure(
    "qnorm-far-tail",
    VALUES,
    "R 4.2 has as few as 5 right digits for log probabilities below -700; rcompat has all.",
    is_past_underflow,
    route=by("from_definition"),
)


RULES: Rules = {
    **dict.fromkeys(("dchisq", "pchisq", "qchisq"), (_NONCENTRAL_TAILS,)),
    "qnorm": (_QNORM_FAR_TAIL,),
    "pbinom": (_FAR_TAIL,),
    "qbinom": (_STRIDES_TO_THE_END, _FAR_TAIL),
    "qhyper": (_QHYPER_FAR_TAIL,),
}
