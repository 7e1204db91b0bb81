"""broom's augment."""

from __future__ import annotations

from rcompat._calls import r_function
from rcompat._lazy import pd
from rcompat._r.base.tables.as_data_frame import as_data_frame
from rcompat._r.base.tables.as_table import as_table
from rcompat._r.base.tables.prop_table import prop_table
from rcompat._r.stats.chisq_test import ChisqTest


@r_function("broom::augment", is_test=False)
def augment(x: ChisqTest) -> pd.DataFrame:
    """R's `broom::augment`: each cell of a chi-squared test, with its shares and residuals.

    Args:
        x: The result of `chisq_test`. As in broom, no other test has one.

    Returns:
        A DataFrame with a row for each cell: its levels, `.observed`, `.prop`, for a two-way table
        `.row.prop` and `.col.prop`, then `.expected`, `.resid` and `.std.resid`.

    Examples:
        >>> from rcompat import chisq_test
        >>> augment(chisq_test({"a": 10, "b": 20}))[["Var1", ".observed", ".expected"]]
          Var1  .observed  .expected
        0    a       10.0       15.0
        1    b       20.0       15.0
    """
    if not isinstance(x, ChisqTest):
        raise TypeError(f"x must be the result of chisq_test, not a {type(x).__name__}")
    observed = as_table(x.observed)
    columns = {".prop": prop_table(observed)}
    if observed.ndim == 2:
        columns |= {".row.prop": prop_table(observed, 1), ".col.prop": prop_table(observed, 2)}
    columns |= {".expected": x.expected, ".resid": x.residuals, ".std.resid": x.stdres}
    frame = as_data_frame(observed, responseName=".observed")
    return frame.assign(**{name: cells.flatten("F") for name, cells in columns.items()})
