"""Where the distribution functions depart from R: its far tails, which rcompat gets right."""

import numpy as np

from rcompat._bridge.answer import Answer
from rcompat._bridge.rules import WARNS, Departure
from rcompat._rcode.call import Call

_VALUES = rf"^res$|{WARNS}"
_LOG_UNDERFLOW = -700


def _is_noncentral(call: Call, answer: Answer) -> bool:
    return bool(call.arguments.get("ncp"))


def _is_past_underflow(call: Call, answer: Answer) -> bool:
    logs = np.array(call.arguments.get("p", answer.fields.get("res", [])), dtype=float)
    return bool(call.arguments.get("log_p") and (logs < _LOG_UNDERFLOW).any())


def _is_converted(call: Call, answer: Answer) -> bool:
    return bool(call.arguments.get("log_p") or not call.arguments.get("lower_tail", True))


def _beta_underflows(call: Call, answer: Answer) -> bool:
    underflowed = any("underflow" in message for message in answer.warned)
    return underflowed or _is_past_underflow(call, answer)


DEPARTURES = [
    Departure(
        "noncentral-chisq-tails",
        "[dpq]chisq",
        _VALUES,
        "R cuts the noncentral series short, which spoils small values; rcompat sums all of it.",
        _is_noncentral,
    ),
    Departure(
        "qnorm-far-tail",
        "qnorm",
        _VALUES,
        "R 4.2 has as few as 5 right digits for log probabilities below -700; rcompat has all.",
        _is_past_underflow,
    ),
    Departure(
        "qhyper-far-tail",
        "qhyper",
        _VALUES,
        "R turns p into a plain lower tail, which loses a tiny one; rcompat keeps it as given.",
        _is_converted,
    ),
    Departure(
        "binomial-far-tail",
        "[pq]binom",
        _VALUES,
        "R's log of a far binomial tail can underflow or lose its digits; rcompat's does not.",
        _beta_underflows,
    ),
]
