"""The pandas Categorical that `factor` returns. Importing this module imports pandas."""

from typing import Any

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
        return reduced("RFactor", pd.Categorical.from_codes(self.codes, dtype=self.dtype))

    def __repr__(self) -> str:
        factor = read_factor(self, "x")
        return "\n".join(factor_lines(factor.codes, factor.levels, bool(self.ordered)))
