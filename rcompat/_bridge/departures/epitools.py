"""Where `oddsratio` and `riskratio` depart from epitools."""

from rcompat._bridge.answer import Answer
from rcompat._bridge.rules import PRINTOUT, REFUSES, Departure
from rcompat._rcode.call import Call


def _finds_no_root(call: Call, answer: Answer) -> bool:
    return "not of opposite sign" in (answer.error or "")


def overflows(call: Call, answer: Answer) -> bool:
    return any("integer overflow" in text for text in (*answer.warned, answer.error or ""))


def _resamples_huge_rows(call: Call, answer: Answer) -> bool:
    largest = max(answer.fields.get("res$data", [0.0]))
    return call.arguments.get("method") == "boot" and largest > 6e7


DEPARTURES = [
    Departure(
        "mid-p-gives-up",
        "oddsratio",
        REFUSES,
        "epitools stops unless the mid-P estimate is below 1000 and the upper limit above 0.001, "
        "and so at any zero cell; rcompat gives the true roots, and 0 or infinity at the ends.",
        _finds_no_root,
    ),
    Departure(
        "epitools-overflows",
        "oddsratio",
        rf"\$measure$|{PRINTOUT}",
        "epitools multiplies integer counts in 32 bits and gets NA; rcompat gives what it gives "
        "for doubles.",
        overflows,
    ),
    Departure(
        "bootstrap-huge-rows",
        "riskratio",
        rf"\$measure$|{PRINTOUT}",
        "In rows of over about 60 million, R's rbinom accepts draws that its published method "
        "rejects; rcompat rejects them, so its resamples are others.",
        _resamples_huge_rows,
    ),
]
