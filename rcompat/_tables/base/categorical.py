"""The pandas Categorical that `factor` returns. Importing this module imports pandas."""

import pandas as pd

from rcompat._tables.factor import read_factor
from rcompat._tables.printing import factor_lines


class RFactor(pd.Categorical):  # type: ignore[type-arg, unused-ignore]
    """A Categorical that prints as R prints a factor."""

    @property
    def levels(self) -> list[str | None]:
        """R's levels(): the categories as text."""
        return list(read_factor(self, "x").levels)

    def __repr__(self) -> str:
        factor = read_factor(self, "x")
        return "\n".join(factor_lines(factor.codes, factor.levels, bool(self.ordered)))
