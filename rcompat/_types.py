"""Names for the types of the public functions' arguments."""

from collections.abc import Collection, Mapping
from typing import Any, Literal, Protocol, TypeAlias


class ArrayLike(Protocol):
    """A Table, or an array, series or data frame of NumPy, pandas, Polars, Arrow or xarray."""

    @property
    def __array__(self) -> Any: ...


class FrameLike(Protocol):
    """A data frame of any library, lazy ones included."""

    @property
    def columns(self) -> Any: ...


# One value for each subject, group or level.
VectorLike: TypeAlias = Collection[Any] | ArrayLike
# Counts in any form: nested lists, a dict, an array or a data frame.
TableLike: TypeAlias = Collection[Any] | ArrayLike | FrameLike
Numbers: TypeAlias = float | Collection[Any] | ArrayLike
# Columns of observations.
Data: TypeAlias = Mapping[Any, Any] | FrameLike | ArrayLike
# One value or several, such as the levels to exclude.
OneOrMore: TypeAlias = str | float | Collection[Any] | ArrayLike
# Dimensions of a table, by name or numbered from 1.
Margin: TypeAlias = int | str | Collection[Any] | ArrayLike
Dimnames: TypeAlias = Mapping[Any, Any] | list[Any] | tuple[Any, ...]

# As in R, a choice may also be shortened when the call runs: "g" stands for "greater".
Alternative: TypeAlias = Literal["two.sided", "less", "greater"]
Adjustment: TypeAlias = Literal[
    "holm", "hochberg", "hommel", "bonferroni", "BH", "BY", "fdr", "none"
]
Reversal: TypeAlias = Literal["neither", "rows", "columns", "both"]
