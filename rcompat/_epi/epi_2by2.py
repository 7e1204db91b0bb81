"""epiR's epi.2by2."""

from functools import partial

import numpy as np

from rcompat import _options
from rcompat._epi import frames, reading, sentences
from rcompat._epi.designs import DESIGNS, Design
from rcompat._epi.formulas import FORMULAS
from rcompat._epi.result import Epi2by2
from rcompat._epi.study import Study
from rcompat._rcode.call import Call
from rcompat._results.record import Deferred
from rcompat._tables.numeric import cell_name
from rcompat._tables.table import Table
from rcompat._text.numbers import as_character
from rcompat._warnings import InputWarning, warn

_VERSIONS = ("2.0.57",)


def _unit_labels(units: float, design: Design) -> tuple[str, str]:
    if design.frequency != "rate":
        per = "per population unit" if units == 1 else f"per {as_character(units)} population units"
    elif units == 1:
        return "Outcomes per unit of population time at risk", "per population time at risk"
    else:
        per = f"per {as_character(units)} units of population time at risk"
    return f"Outcomes {per}", per


def _warn_of_zero_cells(table: Table, study: Study, design: Design) -> None:
    zeros = np.argwhere(table._values == 0)
    if not zeros.size:
        return
    undefined = [row.label for row in design.summary if not np.isfinite(study[row.measure]).all()]
    if undefined:
        cells = " and ".join(cell_name("dat", tuple(index)) for index in zeros)
        warn(
            InputWarning,
            f"a zero cell, {cells}, leaves these without a finite estimate or limit: "
            + "; ".join(undefined),
        )


def epi_2by2(
    dat: object,
    method: str = "cohort.count",
    digits: int = 2,
    conf_level: float = 0.95,
    units: float = 100,
    interpret: bool = False,
    outcome: str = "as.columns",
    *,
    quirks: bool = True,
    version: str = "2.0.57",
) -> Epi2by2:
    """R's `epiR::epi.2by2`: measures of association between an exposure and an outcome.

    Args:
        dat: A 2×2 table with the exposed in the first row and the cases in the first column;
            its four counts in row order; or a frame with the columns exposure, outcome, n.
        method: "cohort.count", "cohort.time" (the second column is time at risk),
            "case.control" or "cross.sectional".
        digits: Decimals in the printout: 2, 3 or 4.
        conf_level: The level of the confidence intervals.
        units: Risks, rates and their differences are given per this many.
        interpret: Add sentences that explain the measures to the printout.
        outcome: "as.columns", or "as.rows" if the table is transposed.
        quirks: True gives epiR's numbers. False gives the right ones where epiR has a fault.
        version: The epiR release to match.

    Examples:
        >>> res = epi_2by2([[33, 1667], [27, 2273]])
        >>> round(res.massoc_detail.RR_strata_wald.est, 4)
        1.6536

    References:
        Rothman, Greenland and Lash (2008), Modern Epidemiology, 3rd edition. Jewell (2004),
        Statistics for Epidemiology.
    """
    method = _options.choice(method, "method", tuple(DESIGNS), shorten=False)
    digits = _options.whole_number(digits, "digits", 2, 4)
    conf_level = _options.level(conf_level)
    units = _options.number(units, "units")
    if not 0 < units < np.inf:
        raise ValueError(f"units must be a positive, finite number, not {units:g}")
    interpret = _options.flag(interpret, "interpret")
    outcome = _options.choice(outcome, "outcome", ("as.columns", "as.rows"), shorten=False)
    quirks = _options.flag(quirks, "quirks")
    version = _options.choice(version, "version", _VERSIONS, shorten=False)

    design = DESIGNS[method]
    table = reading.read_table(dat)
    cells = reading.read_cells(table, outcome == "as.rows", design.frequency == "rate")
    study = Study(cells, conf_level, units, quirks, FORMULAS)
    _warn_of_zero_cells(table, study, design)
    tab = (
        frames.tab_by_rows
        if outcome == "as.rows"
        else partial(frames.tab_by_columns, digits=digits)
    )
    labels = _unit_labels(units, design)
    fields = {
        "method": method,
        "n.strata": float(len(cells.a)),
        "digits": float(digits),
        "conf.level": conf_level,
        "interp": interpret,
        "units": labels,
        "tab": Deferred(lambda: tab(study, design)),
        "massoc.summary": Deferred(lambda: frames.summary(study, design)),
        "massoc.interp": Deferred(
            lambda: sentences.interpretation(study, design, digits, labels[1])
        ),
        "massoc.detail": frames.detail(study, design),
    }
    arguments = {
        "dat": table,
        "method": method,
        "digits": digits,
        "conf_level": conf_level,
        "units": units,
        "interpret": interpret,
        "outcome": outcome,
        "quirks": quirks,
        "version": version,
    }
    return Epi2by2(fields, Call("epi_2by2", arguments))
