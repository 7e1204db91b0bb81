"""`rcompat.compare`, for tests and notebooks."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from rcompat._calls.spelling import checks_keywords
from rcompat._lazy import OnDemand, pd
from rcompat._validation.answers.statistic import ROLES
from rcompat._validation.capture.scripts import read_script

# The rest is slow to import, and `from rcompat import *` should not wait for it.
if TYPE_CHECKING:
    from rcompat._validation.compare import numbers
    from rcompat._validation.compare import outcome as outcomes
    from rcompat._validation.reports import port_page, port_text
else:
    numbers = OnDemand("rcompat._validation.compare.numbers")
    outcomes = OnDemand("rcompat._validation.compare.outcome")
    port_page = OnDemand("rcompat._validation.reports.port_page")
    port_text = OnDemand("rcompat._validation.reports.port_text")

# R's and SciPy's names of the roles.
_OTHER_NAMES = {"pvalue": "p_value", "p": "p_value", "parameter": "df", "conf_int": "limits"}


def standard_of(rtol: float | None, ignore: str | Iterable[str]) -> numbers.Standard:
    if rtol is not None and not (isinstance(rtol, int | float) and 0 < rtol < 1):
        raise ValueError(f"rtol must be a number between 0 and 1, such as 1e-4, not {rtol!r}")
    roles = set()
    for name in [ignore] if isinstance(ignore, str) else ignore:
        spelt = str(name).lower().replace(".", "_").replace("-", "_")
        if (role := _OTHER_NAMES.get(spelt, spelt)) not in ROLES:
            raise ValueError(f"ignore takes {', '.join(ROLES)}, and not {name!r}")
        roles.add(role)
    return numbers.Standard(rtol, frozenset(roles))


class PortComparison:
    """The statistical calls of an R analysis beside those of its port. It prints as the report."""

    __module__ = "rcompat"

    def __init__(self, outcome: outcomes.Compared) -> None:
        self._outcome = outcome

    @property
    def ok(self) -> bool:
        """Whether `rcompat compare` would give the exit status 0."""
        return self._outcome.status == 0

    def __bool__(self) -> bool:
        return self.ok

    def __reduce__(self) -> NoReturn:
        raise TypeError("a PortComparison cannot be pickled: keep its to_frame() or its to_html()")

    def __repr__(self) -> str:
        return port_text.as_text(self._outcome)

    def _repr_html_(self) -> str:
        return port_page.as_fragment(self._outcome)

    def assert_ok(self) -> None:
        """Unless it is `ok`, raise an AssertionError that holds the report."""
        __tracebackhide__ = True
        if not self.ok:
            raise AssertionError(f"The port is not shown to agree with R.\n\n{self!r}")

    def to_frame(self) -> pd.DataFrame:
        """A row for each pair, with the columns that `--json` has."""
        rows = list(map(port_text.as_row, self._outcome.pairs))
        frame = pd.DataFrame(rows, columns=port_text.COLUMNS)
        return frame.astype(dict.fromkeys(("r_line", "python_line", "python_cell"), "Int64"))

    def to_html(self, path: str | os.PathLike[str] | None = None) -> str:
        """A self-contained report with a place to sign. It is saved to `path` if one is given."""
        page = port_page.as_html(self._outcome)
        if path is not None:
            Path(path).write_text(page, "utf-8", errors="backslashreplace")
        return page


@checks_keywords
def compare(
    r: str | os.PathLike[str],
    python: str | os.PathLike[str],
    *,
    strict: bool = False,
    rtol: float | None = None,
    ignore: str | Iterable[str] = (),
    rscript: str | os.PathLike[str] | None = None,
    timeout: float | None = None,
) -> PortComparison:
    """Run an R analysis and its port, and compare their statistical calls.

    **Both scripts are run**, with all that they read, write or delete. Only their statistical
    calls are compared, and not what they do with the results afterwards.

    Args:
        r: An .R, .Rmd or .qmd file; or a file from `rcompat check --save`, which needs no R.
        python: A .py file or an .ipynb notebook.
        strict: Also fail if a call is extra or unsupported, or may have been missed.
        rtol: The relative tolerance for numbers that are not rcompat's, in place of 1e-6.
        ignore: Roles in which a difference is accepted: "statistic", "df", "p_value",
            "estimate", "limits", "coefficients" or "standard_errors".
        rscript: The Rscript to use, if not the one that rcompat finds.
        timeout: The seconds after which each side is stopped.

    Returns:
        A comparison with `ok`, `assert_ok()`, `to_frame()` and `to_html()`.

    Raises:
        OSError: A file cannot be read.
        ValueError: A saved run or a notebook is damaged.

    Examples:
        >>> compare("analysis.json", "port.py").assert_ok()  # doctest: +SKIP
    """
    if timeout is not None and not (isinstance(timeout, int | float) and 0 < timeout < 1e9):
        raise ValueError(f"timeout must be a positive number of seconds, not {timeout!r}")
    options = {"strict": strict, "rtol": rtol, "ignore": ignore, "rscript": rscript}
    passed = "".join(f", {name}={value!r}" for name, value in options.items() if value)
    command = f"rcompat.compare({os.fspath(r)!r}, {os.fspath(python)!r}{passed})"
    outcome = outcomes.Compared(
        read_script(Path(python)), standard_of(rtol, ignore), strict, command
    )
    with tempfile.TemporaryFile() as log:
        outcome.run(Path(r), None if rscript is None else os.fspath(rscript), log, timeout)
    if outcome.interrupted:
        raise KeyboardInterrupt
    return PortComparison(outcome)
