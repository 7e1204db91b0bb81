"""Telling which library an object comes from, without importing that library."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

_KNOWN = ("pandas", "polars", "pyarrow", "dask", "xarray", "rpy2", "scipy", "duckdb")


@lru_cache(maxsize=256)
def _library_of_class(kind: type) -> str:
    packages = (base.__module__.partition(".")[0] for base in kind.__mro__)
    names = (package.removesuffix("_expr").lstrip("_") for package in packages)
    return next((name for name in names if name in _KNOWN), "")


def library_of(data: object) -> str:
    """The package that an object comes from, or "" if it is none that needs an adapter."""
    return _library_of_class(type(data))  # type: ignore[arg-type, unused-ignore]


def as_array(data: Any) -> NDArray[Any]:
    """NumPy has no integers of 128 bits, so those of Polars come as Python's."""
    if library_of(data) == "polars" and str(getattr(data, "dtype", "")).endswith("Int128"):
        return np.array(data.to_list(), dtype=object)
    return np.asarray(data)
