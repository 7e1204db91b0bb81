"""Rows and columns without a count."""

import numpy as np

from rcompat import _arguments
from rcompat._tables import Table, labels_of, values_of
from rcompat._warnings import InputWarning, warn


def warn_of_empty_lines(table: Table, effect: str, name: str = "x") -> None:
    """`effect` says what the empty lines of a two-way table do to the result."""
    empty = [
        f"{line} {_arguments.shown(labels[place]) if labels else place}"
        for axis, (line, labels) in enumerate(zip(("row", "column"), labels_of(table), strict=True))
        for place in np.flatnonzero(~values_of(table).any(axis=1 - axis)).tolist()
    ]
    if empty:
        found = " and ".join(empty[:3])
        if len(empty) > 3:
            found += f" and {len(empty) - 3:,} more"
        verb, them = ("are", "them") if len(empty) > 1 else ("is", "it")
        warn(
            InputWarning,
            f"{found} of {name} {verb} empty, so {effect}, as in R. Drop {them}",
        )
