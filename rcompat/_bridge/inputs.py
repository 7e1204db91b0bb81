"""The counts of a call, for the rules of comparison that depend on them."""

import warnings

from rcompat._epi import reading
from rcompat._epi.study import Cells
from rcompat._rcode.call import Call


def cells_in(call: Call) -> Cells:
    """The four cells of each stratum, in a call that takes a 2×2 or 2×2×K table."""
    arguments = call.arguments
    with warnings.catch_warnings(action="ignore"):
        table = reading.read_table(arguments.get("dat", arguments.get("x")))
    return reading.cells_of(table, arguments.get("outcome") == "as.rows")
