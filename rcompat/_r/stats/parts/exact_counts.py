"""What the exact binomial and Poisson tests share."""

from collections.abc import Callable

import numpy as np

from rcompat._input.pipeline import read_counts
from rcompat._results import HTest, Number
from rcompat._tables import Table, labels_of, new_table, values_of


class CertainTest(HTest):
    """A two-sided test of a hypothesis that allows one count. R's p-value is then a logical."""

    def _figures(self) -> str:
        return super()._figures().replace("p-value = 1", "p-value = TRUE")


def read_whole_counts(data: object, name: str) -> Table:
    """A vector of one or two counts. R forgives rounding noise, and refuses other fractions."""
    table = read_counts(data, name)
    if table.size > 2:
        raise ValueError(f"{name} must hold one count or two, not {table.size}")
    values = values_of(table).ravel().astype(np.float64)
    if (fractions := values[np.abs(values - np.rint(values)) > 1e-7]).size:
        raise ValueError(f"{name} must hold whole counts, not {fractions[0]:.15g}")
    return new_table(np.rint(values), labels_of(table) if table.ndim == 1 else None)


def first_name(*vectors: Table) -> str | None:
    """The first label of the first labelled vector, which R's arithmetic carries along."""
    labels = next(filter(None, (labels_of(vector)[0] for vector in vectors)), None)
    return None if labels is None else "NA" if labels[0] is None else labels[0]


def named_p_value(
    p_value: float, mean: float, alternative: str, certain: bool, x: Table, *others: Table
) -> float:
    """R's p-value has the count's name, unless it is the constant 1 at the mean.

    Below the mean, a two-sided one can also take a name from `others`.
    """
    count, sources = values_of(x)[0], [x]
    if alternative == "two.sided" and not certain and count <= mean:
        sources = [x, *others] if count < mean else []
    name = first_name(*sources)
    return p_value if name is None else Number(p_value, name)


def limits(
    both: Callable[[float], tuple[float, float]], most: float, alternative: str, conf_level: float
) -> tuple[float, float]:
    """From `both(alpha)`, the limits with tail alpha each, of a parameter from 0 to `most`."""
    lower, upper = both((1 - conf_level) / (2 if alternative == "two.sided" else 1))
    return 0.0 if alternative == "less" else lower, most if alternative == "greater" else upper
