"""The successes and trials of several groups, as the tests of proportions take them."""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from rcompat._adapters.kinds import read_array
from rcompat._adapters.labels import Labels
from rcompat._arguments import shown
from rcompat._input.checks import shape_text
from rcompat._input.pipeline import read_counts
from rcompat._numerics.arrays import Floats
from rcompat._numerics.distributions.tails import Flags
from rcompat._tables import Table, kind_of, labels_of, new_table, values_of, with_values
from rcompat._warnings import InputWarning, warn


class Groups(NamedTuple):
    """The complete groups. `kept` marks them among all; `data` is the input, for the Call."""

    x: Floats
    n: Floats
    labels: Labels | None
    kept: Flags
    data: dict[str, object]

    @property
    def trials(self) -> Table | None:
        """The argument `n` as it was read, if it was used."""
        return cast("Table | None", self.data.get("n"))

    def text(self, x_text: str, n_text: str) -> str:
        """What R prints after `data:`."""
        return f"{x_text} out of {n_text}" if "n" in self.data else x_text


def read_values(data: object, name: str) -> Table:
    """Doubles under their labels, which may be missing."""
    if data is None:
        raise TypeError(f"{name} must be given, as a number or a vector of numbers")
    kind = kind_of(data) if isinstance(data, Table) else "array"
    return new_table(*read_array(data, name), kind)


def read_vector(data: object, name: str) -> Table:
    vector = read_values(data, name)
    if vector.ndim != 1:
        raise ValueError(f"{name} must be a vector, not {shape_text(vector)}")
    return vector


def read_incomplete_counts(data: object, name: str) -> Table:
    """Counts in which a missing value is allowed, since R drops its group."""
    try:
        counts = read_counts(data, name)
    except ValueError as error:
        if "is missing" not in str(error):
            raise
        counts = read_values(data, name)
        read_counts(
            with_values(counts, np.where(np.isnan(values_of(counts)), 0.0, values_of(counts))), name
        )
    return with_values(counts, values_of(counts).astype(np.float64))


def is_one_way_table(x: Table) -> bool:
    """R tells what `table` and `xtabs` make from a plain vector."""
    return x.ndim == 1 and kind_of(x) == "table"


def _complete(x: Floats, n: Floats, labels: Labels | None, data: dict[str, object]) -> Groups:
    if (excess := np.flatnonzero(x > n)).size:
        first = excess[0]
        raise ValueError(
            f"x[{first}] is {x[first]:.15g} but n[{first}] is only {n[first]:.15g}: x holds the "
            "successes and n the trials, successes included"
        )
    kept = ~np.isnan(x + n)
    if not kept.any():
        raise ValueError("x and n have no group without a missing count")
    if not kept.all():
        dropped = shown(np.flatnonzero(~kept).tolist())
        warn(InputWarning, f"the groups at {dropped} have a missing count and are dropped, as in R")
        labels = labels and tuple(label for label, keep in zip(labels, kept, strict=True) if keep)
    return Groups(x[kept], n[kept], labels, kept, data)


def groups_of_table(table: Table, n: object) -> Groups:
    """From rows of successes and failures, or from one such pair."""
    if table.ndim > 2 or table.shape[-1] != 2:
        fix = "x.T" if table.ndim == 2 and len(table) == 2 else "plain vectors x and n"
        raise ValueError(
            f"as a table, x must have 2 columns, the successes and the failures, but it is "
            f"{shape_text(table)}; perhaps you meant {fix}"
        )
    if n is not None:
        warn(InputWarning, "n is ignored, as in R: x is a table of successes and failures")
    cells, labels = (
        values_of(table).reshape(-1, 2),
        labels_of(table)[0] if table.ndim == 2 else None,
    )
    return _complete(cells[:, 0], cells.sum(axis=1), labels, {"x": table})


def groups_of_vectors(
    successes: Table, n: object, read: Callable[[object, str], Table] = read_incomplete_counts
) -> Groups:
    if n is None:
        raise TypeError(
            "n, the number of trials, is missing: give it, or give x as a table with 2 columns, "
            "the successes and the failures"
        )
    trials = read(n, "n")
    if successes.ndim != 1 or successes.shape != trials.shape:
        raise ValueError(
            f"x and n must be vectors of the same length, but x is {shape_text(successes)} "
            f"and n is {shape_text(trials)}"
        )
    data: dict[str, object] = {"x": successes, "n": trials}
    return _complete(values_of(successes), values_of(trials), labels_of(successes)[0], data)


def require_trials(groups: Groups) -> None:
    if (empty := np.flatnonzero(groups.kept)[groups.n == 0]).size:
        raise ValueError(f"the group at {empty[0]} has no trials (n is 0): leave it out")
