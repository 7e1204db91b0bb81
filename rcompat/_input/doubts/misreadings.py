"""Signs that numbers which are valid as counts are something else."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters import sheets
from rcompat._arguments import shown
from rcompat._input.checks import COUNT_FIRST, MANY_ROWS, is_binary
from rcompat._input.doubts.orientation import negative_first
from rcompat._tables.labelled_array import Table
from rcompat._warnings import InputWarning, warn


def warn_of_coded_labels(table: Table, name: str) -> None:
    """A first column of numeric labels passes for counts."""
    rows, headers = table._labels
    if rows is not None or headers is None or len(headers) < 3:
        return
    first, *others = (header or "" for header in headers)
    are_levels = negative_first(tuple(others[:2])) is not None or sheets.is_run(others)
    stands_apart = are_levels and not sheets.is_written_number(first)
    coded = sheets.is_run(table._values[:, 0].tolist())
    if sheets.has_no_header(first) or (coded and (stands_apart or len(table) > 3)):
        warn(
            InputWarning,
            f"the first column of {name}, {shown(first)}, is numeric and so is read as counts, but "
            "it looks like the rows' labels. If it is, make it the index, or a categorical column",
        )


def warn_of_lost_row(table: Table, name: str) -> None:
    """A reader takes the first row of a file for its header, even if it holds counts."""
    rows, headers = table._labels
    if not headers or (rows is not None and len(rows) > 1) or sheets.is_run(headers):
        return
    if all(sheets.is_written_number(header or "") for header in headers):
        warn(
            InputWarning,
            f"the headers of {name}, {shown(headers)}, look like counts. If the file has no "
            "header, its first row has been lost: read it with header=None",
        )


def warn_of_thousands(counts: Table | NDArray[Any], name: str) -> None:
    """Where a dot separates thousands, a reader takes 1.667 for a fraction."""
    values = np.asarray(counts)
    fractions = values[values != np.rint(values)]
    fractions = fractions[~np.isnan(fractions)]
    if not 0 < len(fractions) < values.size or fractions.min() < 1 or np.nanmax(values) >= 1000:
        return
    thousandths = np.rint(fractions * 1000)
    telling = fractions[(thousandths % 10 != 0) & (thousandths % 125 != 0)]
    if len(telling) and (thousandths / 1000 == fractions).all():
        warn(
            InputWarning,
            f"{name} holds {telling[0]:.3f} among whole counts, and it is read as a fraction. If "
            "the dot separates thousands, read the file with thousands='.'",
        )


def warn_of_observations(table: Table, name: str) -> None:
    """Many unlabelled rows of nothing but 0 and 1 are valid counts, but hardly meant as such."""
    values = table._values
    narrow = values.ndim == 1 or (values.ndim == 2 and values.shape[1] <= 3)
    if len(values) >= MANY_ROWS and narrow and not table._labels[0] and is_binary(values):
        warn(
            InputWarning,
            f"{name} is read as counts, as in R, but its {len(values):,} rows hold only two "
            f"codes. {COUNT_FIRST}",
        )


def warn_of_stacked_index(table: Table, name: str) -> None:
    warn(
        InputWarning,
        f"{name} has an index of several levels, but is read as one vector of counts. For a "
        f"two-way table, write {name}.unstack(fill_value=0)",
    )
