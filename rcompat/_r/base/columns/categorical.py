"""The pandas Categorical that `factor` returns. Importing this module imports pandas."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from rcompat._input.observations.levels import read_factor
from rcompat._storage import reduced
from rcompat._tables.printing import factor_lines


class RFactor(pd.Categorical):  # type: ignore[type-arg, unused-ignore]
    """A Categorical that prints as R prints a factor."""

    @property
    def levels(self) -> list[str | None]:
        """R's levels(): the categories as text."""
        return list(read_factor(self, "x").levels)

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced(type(self).__name__, pd.Categorical.from_codes(self.codes, dtype=self.dtype))

    def __repr__(self) -> str:
        factor = read_factor(self, "x")
        return "\n".join(factor_lines(factor.codes, factor.levels, bool(self.ordered)))


def _keeping_gaps(name: str) -> Callable[[Any, Any], Any]:
    def compare(self: Any, other: Any) -> Any:
        flags = getattr(pd.Categorical, name)(self, other)
        if not isinstance(flags, np.ndarray):
            return flags
        gaps = self.isna() | np.asarray(pd.isna(other))
        return pd.arrays.BooleanArray(flags, gaps) if gaps.any() else flags

    return compare


class NullableFactor(RFactor):
    """A factor whose missing values stay missing in a comparison, where pandas gives False."""

    __eq__, __ne__ = _keeping_gaps("__eq__"), _keeping_gaps("__ne__")
    __lt__, __le__ = _keeping_gaps("__lt__"), _keeping_gaps("__le__")
    __gt__, __ge__ = _keeping_gaps("__gt__"), _keeping_gaps("__ge__")

    @classmethod
    def _concat_same_type(cls, to_concat: Any, axis: int = 0) -> Any:
        """pandas.concat calls this, and would otherwise give a plain Categorical."""
        return cls(super()._concat_same_type(to_concat, axis))  # type: ignore[misc, unused-ignore]
