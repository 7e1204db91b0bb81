"""Noticing `table(df.x > 0, ...)` where pandas has turned the gaps of `df.x` into False.

The flags alone do not show it, so this looks at the column that the caller's line compares.
"""

import re
from collections.abc import Sequence
from types import FrameType
from typing import Any

import numpy as np

from rcompat._warnings import InputWarning, warn

_COMPARISON = re.compile(r"""(\w+)(?:\.(\w+)|\[["']([^"']+)["']\])?\s*(?:[<>]=?|[=!]=)""")


def may_hide_gaps(vector: Any) -> bool:
    """Whether this is a vector of NumPy's flags, which cannot be missing."""
    return isinstance(dtype := getattr(vector, "dtype", None), np.dtype) and dtype.kind == "b"


def _gaps(source: Any, column: str | None) -> int:
    if column is not None:
        source = source.get(column) if hasattr(source, "iloc") else None
    if isinstance(source, np.ndarray) and source.dtype.kind == "f":
        return int(np.isnan(source).sum())
    return int(source.isna().sum()) if hasattr(source, "iloc") and source.ndim == 1 else 0


def warn_of_hidden_gaps(vectors: Sequence[Any], texts: Sequence[str], caller: FrameType) -> None:
    """`texts` are the arguments as the caller wrote them."""
    for vector, text in zip(vectors, texts, strict=True):
        if not (may_hide_gaps(vector) and (match := _COMPARISON.match(text))):
            continue
        source = caller.f_locals.get(match[1], caller.f_globals.get(match[1]))
        if gaps := _gaps(source, match[2] or match[3]):
            warn(
                InputWarning,
                f"in {text}, {gaps:,} missing values have become True or False, "
                "where R keeps them missing. To keep them so, read the file with rcompat's "
                "read_csv, or call convert_dtypes() on the data frame first",
            )
