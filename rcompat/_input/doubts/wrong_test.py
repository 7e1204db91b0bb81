"""Valid input that leads to another test than the one that was probably meant."""

from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters.labels import AxisLabels
from rcompat._arguments import shown
from rcompat._input.checks import COUNT_HEADERS
from rcompat._input.doubts import vocabulary as known
from rcompat._input.doubts.vocabulary import words_of
from rcompat._numerics.arrays import Floats
from rcompat._settings import current
from rcompat._tables import Table, kind_of, labels_of, titles_of, values_of
from rcompat._warnings import InputWarning, warn

if TYPE_CHECKING:
    from rcompat._input.observations.levels import Factor

# Codes and rating scales seldom go higher than this.
_HIGHEST_CODE = 7
# Vectors longer than this are hardly one count for each level.
_MOST_COUNTS = 100


def _values(factor: "Factor", subjects: NDArray[Any]) -> Floats:
    """Each subject's number; 0 for a flag."""
    texts = ("0" if label in (None, "TRUE", "FALSE") else str(label) for label in factor.levels)
    levels = [float(text.replace(current().OutDec, ".")) for text in texts]
    return np.repeat(np.array(levels), subjects)


def counts_as_subjects(table: Table, factors: list["Factor"]) -> str:
    """SciPy takes observed and expected counts as two vectors, where R takes two observations.

    `table` is the cross-table of the two factors.
    """
    counts = values_of(table)
    if not (all(factor.numeric for factor in factors) and 2 <= counts.sum() <= _MOST_COUNTS):
        return ""
    x, y = _values(factors[0], counts.sum(axis=1)), _values(factors[1], counts.sum(axis=0))
    are_codes = x.max() <= _HIGHEST_CODE or (y.max() <= _HIGHEST_CODE and (y == np.rint(y)).all())
    if are_codes or min(x.min(), y.min()) < 0 or np.isinf([x, y]).any():
        return ""
    # A few subjects on a scale from 0 to 10 may well all differ.
    are_distinct = 2 * len(np.unique(x)) > len(x) and (x.max() > 10 or len(x) <= 6)
    have_one_total = len(x) <= 12 and y.min() > 0 and abs(x.sum() - y.sum()) <= 0.005 * x.sum()
    if not (are_distinct or have_one_total):
        return ""
    return (
        f"x and y are read as one value for each of {len(x)} subjects, as in R, but they look like "
        "counts. If y is what you expected, write chisq_test(x, p=y, rescale_p=True). If they are "
        "two rows of a table, pass rbind(x, y)"
    )


@lru_cache(maxsize=256)
def expected_line(labels: AxisLabels) -> str:
    """A table of two lines, observed and expected, is tested as two samples."""
    for axis, entry in enumerate(labels if len(labels) == 2 else ()):
        if not entry or len(entry) != 2:
            continue
        words = list(map(words_of, entry))
        expected = [bool(known.EXPECTED.found_in(label)) for label in words]
        if sum(expected) == 1 and known.OBSERVED.found_in(words[expected.index(False)]):
            cells = ("t[{}, :]", "t[:, {}]")[axis]
            return (
                f"{shown(entry[expected.index(True)])} in x is read as a second sample, as in R. "
                "For a test of fit, write t = as_table(x); "
                f"chisq_test({cells.format(expected.index(False))}, "
                f"p={cells.format(expected.index(True))}, rescale_p=True)"
            )
    return ""


def warn_of_single_line(table: Table) -> None:
    """R tests a cross-table of one row or one column for fit, though association was meant."""
    titles = titles_of(table)
    if table.ndim != 2 or not titles or not (kind_of(table) == "table" or all(titles)):
        return
    axis = table.shape.index(1)
    labels = labels_of(table)[axis]
    if labels and (labels[0] or "").casefold() not in COUNT_HEADERS:
        warn(
            InputWarning,
            f"x has only one {('row', 'column')[axis]}, {shown(labels[0])}, so there is no "
            "association to test. As in R, this tests whether its counts are equal; if that is "
            "meant, pass as_vector(x)",
        )
