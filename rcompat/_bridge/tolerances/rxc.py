"""The p-value of Fisher's test on a large r×c table."""

import math

from rcompat._bridge.answer import Answer
from rcompat._bridge.rules import Tolerance
from rcompat._bridge.rxc import log_table_count, network_table
from rcompat._rcode.call import Call


def _r_error(call: Call, answer: Answer) -> float:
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
        floor=_r_error,
    ),
]
