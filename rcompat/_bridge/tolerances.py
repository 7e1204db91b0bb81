"""Every field that may differ from R's by more than 1e-9, with its reason and measured error."""

import math

from rcompat._bridge.answer import Answer
from rcompat._bridge.rules import Tolerance
from rcompat._bridge.rxc import log_table_count, network_table
from rcompat._rcode.call import Call


def _error_of_r_network(call: Call, answer: Answer) -> float:
    """R's own error, which is nothing to speak of on 2×2 tables and on small ones."""
    table = network_table(call)
    if table is None:
        return 0.0
    merging = 1e-6 if log_table_count(table) > math.log(1e6) else 0.0
    return float(max(merging, 1e-13 * table.sum()) * answer.fields.get("res$p.value", [0.0])[0])


TOLERANCES = [
    Tolerance(
        "fisher_test",
        r"p\.value$",
        "Larger than 2×2 only. Past a million tables, R's pooling of near ties shows: 1e-6 is "
        "allowed. R's log factorials are a running sum: 1e-13 times the total count is allowed.",
        "2.3e-7 from near ties; 7e-15 times the total",
        floor=_error_of_r_network,
    ),
    Tolerance(
        "breslow_day_test|woolf_test",
        r"\$statistic$",
        "Where the strata have the same odds ratio, the statistic is rounding alone.",
        "2.6e-31 absolute",
        floor=lambda call, answer: 1e-22,
    ),
    Tolerance(
        "woolf_test",
        r"\$expected$",
        "The logarithm of a common odds ratio of 1 is rounding alone.",
        "2.2e-16 absolute",
        floor=lambda call, answer: 1e-15,
    ),
]
