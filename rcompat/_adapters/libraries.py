"""Telling which library an object comes from, without importing that library."""


def library_of(data: object) -> str:
    """The package that an object comes from, told without importing any."""
    packages = (kind.__module__.partition(".")[0] for kind in type(data).__mro__)
    known = ("pandas", "polars", "pyarrow", "dask", "dask_expr", "xarray")
    return next((package.removesuffix("_expr") for package in packages if package in known), "")
