"""Telling which library an object comes from, without importing that library."""

from functools import lru_cache

_KNOWN = ("pandas", "polars", "pyarrow", "dask", "xarray", "rpy2", "scipy", "duckdb")


@lru_cache(maxsize=256)
def _library_of_class(kind: type) -> str:
    packages = (base.__module__.partition(".")[0] for base in kind.__mro__)
    names = (package.removesuffix("_expr").lstrip("_") for package in packages)
    return next((name for name in names if name in _KNOWN), "")


def library_of(data: object) -> str:
    """The package that an object comes from, or "" if it is none that needs an adapter."""
    return _library_of_class(type(data))  # type: ignore[arg-type, unused-ignore]
