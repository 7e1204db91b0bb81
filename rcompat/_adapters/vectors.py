"""Any vector of observations, reduced to its distinct values and a code for each row."""

import enum
from collections.abc import Collection, Iterable, Mapping
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcompat._adapters import r_objects
from rcompat._adapters.kinds import shape_of
from rcompat._adapters.labels import is_missing
from rcompat._adapters.libraries import library_of
from rcompat._adapters.limits import FIRST_ROWS, check_nesting
from rcompat._arguments import shown, whole_number
from rcompat._lazy import pd

# Below this length, hashing in Python is quicker than importing pandas.
_SHORT = 10_000


class Encoded(NamedTuple):
    """`codes` index `values`, with -1 for a missing value. Declared values have an order."""

    codes: NDArray[np.intp]
    values: list[Any]
    declared: bool = False


def series_names(vectors: Iterable[object], deparse_level: object) -> list[str]:
    """The names of Series, which stand in for R's names of variables; empty where there is none."""
    wanted = whole_number(deparse_level, "deparse_level", 0, 2) > 0
    names = (getattr(vector, "name", None) if wanted else None for vector in vectors)
    return ["" if name is None else str(name) for name in names]


def _not_a_vector(data: object, name: str) -> str:
    shape = shape_of(data)
    seen = f"a {type(data).__name__} of shape {shape}" if len(shape) > 1 else shown(data)
    return f"{name} must be a vector with one value a subject, not {seen}"


def _coded(cells: Collection[Any], values: list[Any], declared: bool) -> Encoded:
    place = {value: code for code, value in enumerate(values)}
    codes = np.fromiter(map(place.get, cells, repeat(-1)), np.intp, len(cells))
    return Encoded(codes, values, declared)


def _by_python(cells: Collection[Any]) -> Encoded:
    values = [value for value in dict.fromkeys(cells) if not is_missing(value)]
    if values and isinstance(values[0], enum.Enum):
        members = list(type(values[0]))
        if set(values) <= set(members):
            return _coded(cells, members, True)
    return _coded(cells, values, False)


def _by_pandas(data: Any) -> Encoded:
    if isinstance(data.dtype, pd.CategoricalDtype):
        data = pd.Categorical(data)
        return Encoded(data.codes.astype(np.intp), list(data.categories), True)
    if getattr(getattr(data.dtype, "pyarrow_dtype", None), "index_type", None):
        return _by_arrow(pd.array(data).__arrow_array__())
    # pandas 2.2 warns of its own wrapper around a NumPy array.
    array = getattr(data, "array", data)
    is_wrapper = type(array) is pd.arrays.NumpyExtensionArray
    codes, distinct = pd.factorize(np.asarray(array) if is_wrapper else array)
    if distinct.dtype.kind in "iub" or isinstance(distinct.dtype, pd.StringDtype):
        return Encoded(codes, distinct.tolist())
    # Arrow's floats tell NaN from null, and objects may be an Enum's members: look once more.
    again = _by_python(list(distinct) if distinct.dtype.kind in "fmM" else distinct.tolist())
    return again._replace(codes=np.append(again.codes, -1)[codes])


def _by_arrow(data: Any) -> Encoded:
    if hasattr(data.type, "index_type"):
        data = data.combine_chunks() if hasattr(data, "chunks") else data
        levels = [level for level in data.dictionary.to_pylist() if not is_missing(level)]
        return _coded(data.to_pylist(), levels, True)
    if data.type == "float32":
        return _by_python(list(data.to_numpy(zero_copy_only=False)))
    return _by_python(data.to_pylist())


def _by_polars(data: Any) -> Encoded:
    import polars as pl

    # A Categorical shares its categories with other columns, so only an Enum has its own order.
    if isinstance(data.dtype, pl.Enum):
        return _coded(data.to_list(), data.dtype.categories.to_list(), True)
    return _by_python(list(data.to_numpy()) if data.dtype == pl.Float32 else data.to_list())


def _by_r(data: Any) -> Encoded:
    if r_objects.is_r_list(data) or len(r_objects.r_shape(data)) > 1:
        raise TypeError("not a vector")
    if levels := r_objects.r_levels(data):
        codes = [-1 if is_missing(code) else code - 1 for code in data]
        return Encoded(np.array(codes, dtype=np.intp), list(levels), True)
    return _by_python(r_objects.r_values(data))


def _by_library(data: Any) -> Encoded:
    library = library_of(data)
    if library == "pandas":
        return _by_pandas(data)
    if library == "polars":
        return _by_polars(data)
    if library == "pyarrow":
        return _by_arrow(data)
    if library == "rpy2":
        return _by_r(data)
    if isinstance(data, np.ma.MaskedArray):
        return _by_python(data.tolist())
    if not hasattr(data, "__array__"):
        return _by_python(data)
    cells = np.asarray(data)
    if len(cells) < _SHORT or not cells.dtype.isnative:
        return _by_python(list(cells))
    return _by_pandas(cells)


def encode(data: Any, name: str) -> Encoded:
    """The values in no particular order, unless the vector's type declares one."""
    if library_of(data) == "dask":
        data = data.compute()
    unordered = isinstance(data, str | bytes | Mapping | set | frozenset)
    if unordered or isinstance(data, type) or not hasattr(data, "__len__"):
        raise TypeError(_not_a_vector(data, name))
    if len(getattr(data, "shape", (0,))) != 1:
        raise ValueError(_not_a_vector(data, name))
    if isinstance(data, range):
        check_nesting(data, name)
    try:
        encoded = _by_library(data)
    except (TypeError, NotImplementedError):
        raise ValueError(_not_a_vector(data, name)) from None
    if tuple in set(map(type, encoded.values)):
        raise ValueError(_not_a_vector(data, name))
    return encoded


def first_levels(data: Any, name: str) -> int:
    """How many values a long vector has in its first rows; 1 for anything else."""
    if isinstance(data, list | tuple):
        length = len(data)
    else:
        shape: Any = getattr(data, "shape", ()) if library_of(data) != "dask" else ()
        length = shape[0] if len(shape) == 1 else 0
    if length <= 5 * FIRST_ROWS:
        return 1
    return len(encode(getattr(data, "iloc", data)[:FIRST_ROWS], name).values)
