"""What the functions that reshape or sum a table accept: numbers, flags, or a result's frame."""

from typing import Any

import numpy as np

from rcompat._input.pipeline import read_numbers
from rcompat._results import Frame
from rcompat._tables import Table, new_table


def read_cells(data: Any, name: str) -> Table:
    """Unlike counts, these may be True and False, as in `rowSums(x > 0)`."""
    if isinstance(data, Table):
        return data.copy()
    if isinstance(data, Frame):
        return data._as_table()
    if isinstance(data, np.ndarray) and data.dtype == bool:
        return new_table(np.array(data, ndmin=1))
    if hasattr(data, "select_dtypes") and len(flags := data.select_dtypes("bool").columns):
        data = data.astype(dict.fromkeys(flags, "Float64"))
    return read_numbers(data, name)
