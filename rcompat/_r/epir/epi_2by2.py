"""epiR's epi.2by2."""

import math
from collections.abc import Callable
from functools import partial
from typing import Literal

from rcompat import _arguments, _settings
from rcompat._calls import Call, argument_texts, r_function
from rcompat._r.epir import cautions, reading
from rcompat._r.epir.releases import former_names
from rcompat._r.epir.releases.designs import Design
from rcompat._r.epir.releases.history import METHODS, design_of
from rcompat._r.epir.report import massoc, sentences, tab
from rcompat._r.epir.report.result import Epi2by2
from rcompat._r.epir.study import Study
from rcompat._results import Deferred
from rcompat._text.numbers import as_character
from rcompat._types import TableLike

_LONGEST_LABEL = 8


def _positive_units(value: object) -> float:
    units = _arguments.number(value, "units")
    if not 0 < units < math.inf:
        raise ValueError(f"units must be a positive, finite number, not {units:g}")
    return units


def _unit_labels(units: float, design: Design) -> tuple[str, str]:
    if design.frequency != "rate":
        per = "per population unit" if units == 1 else f"per {as_character(units)} population units"
    elif units == 1:
        return "Outcomes per unit of population time at risk", "per population time at risk"
    else:
        per = f"per {as_character(units)} units of population time at risk"
    return f"Outcomes {per}", per


def _given_labels(version: str, **labels: object) -> dict[str, str]:
    given = {
        name: text
        for name, label in labels.items()
        if (text := _arguments.text_or_none(label, name)) is not None
    }
    if given and not design_of(version, "cohort.count", False).takes_labels:
        raise ValueError(
            f"epiR {version} has no {' or '.join(given)}: they came in 2.0.84. To label the "
            "table, pass version='2.0.94'"
        )
    return given


def _table_labels(elab: str = "Exposure", olab: str = "Outcome") -> dict[str, str]:
    return {"e": elab[:_LONGEST_LABEL], "o": olab[:_LONGEST_LABEL]}


def _under(settings: _settings.Settings, make: Callable[..., object], *arguments: object) -> object:
    with _settings.using(settings):
        return make(*arguments)


@r_function("epiR::epi.2by2", former=former_names.KEYWORDS)
def epi_2by2(
    dat: TableLike,
    method: Literal[
        "cohort.count", "cohort.time", "case.control", "cross.sectional"
    ] = "cohort.count",
    digits: int = 2,
    conf_level: float = 0.95,
    units: float = 100,
    interpret: bool = False,
    outcome: Literal["as.columns", "as.rows"] = "as.columns",
    *,
    quirks: bool = True,
    version: str | None = None,
    elab: str | None = None,
    olab: str | None = None,
) -> Epi2by2:
    """R's `epiR::epi.2by2`: measures of association between an exposure and an outcome.

    Args:
        dat: A 2×2 table with the exposed in the first row and the cases in the first column;
            its four counts in row order; or a frame with the columns exposure, outcome, n.
            For strata: a 2×2×K table, a list or dict of 2×2 tables, or a frame with the columns
            stratum, exposure, outcome, n.
        method: "cohort.count", "cohort.time" (the second column is time at risk),
            "case.control" or "cross.sectional".
        digits: Decimals in the printout: 2, 3 or 4.
        conf_level: The level of the confidence intervals.
        units: Risks, rates and their differences are given per this many.
        interpret: Add sentences that explain the measures to the printout.
        outcome: "as.columns", or "as.rows" if the table is transposed.
        quirks: True gives epiR's numbers. False gives the right ones where epiR has a fault.
        version: The epiR release to match, from "2.0.57" to "2.0.94", or "latest". By default
            it is the option `epiR`.
        elab: From 2.0.84 on, the exposure's name in the printed table. Eight characters show.
        olab: The same for the outcome.

    Returns:
        The DataFrames `tab`, `massoc_summary` and `massoc_interp`, and every measure and test in
        `massoc_detail`. The options are in `method`, `digits`, `conf_level`, `interp` and `units`,
        and the number of strata in `n_strata`.

    Examples:
        >>> res = epi_2by2([[33, 1667], [27, 2273]])
        >>> round(res.massoc_detail.RR_strata_wald.est, 4)
        1.6536
        >>> by_smoking = {"no": [[120, 111], [80, 155]], "yes": [[161, 117], [130, 124]]}
        >>> round(epi_2by2(by_smoking, "case.control").massoc_detail.OR_mh_wald.est, 4)
        1.6253

    References:
        Rothman, Greenland and Lash (2008), Modern Epidemiology, 3rd edition. Jewell (2004),
        Statistics for Epidemiology. Mantel and Haenszel (1959), JNCI 22, 719–748.
    """
    method = _arguments.choice(method, "method", METHODS, shorten=False)
    if isinstance(digits, str) and not digits.isdigit():
        raise TypeError(f"digits is {digits!r}. Give labels by name, as elab= and olab=")
    digits = _arguments.whole_number(digits, "digits", 2, 4)
    conf_level = cautions.usable_level(conf_level)
    units = _positive_units(units)
    interpret = _arguments.flag(interpret, "interpret")
    outcome = _arguments.choice(outcome, "outcome", ("as.columns", "as.rows"), shorten=False)
    quirks = _arguments.flag(quirks, "quirks")
    # R writes the table and the sentences at once, under the options of the call.
    settings = _settings.current()
    version = settings.epiR if version is None else _settings.epir_release(version, "version")
    given = _given_labels(version, elab=elab, olab=olab)

    table = reading.read_table(dat)
    design = design_of(version, method, table.ndim == 3)
    cells = reading.read_cells(table, outcome == "as.rows", design.frequency == "rate")
    faults = design.quirky_methods if quirks and not design.stops_at(cells) else {}
    study = Study(cells, conf_level, units, design.measures, faults)
    source = argument_texts(epi_2by2, "dat")[0]
    cautions.warn_of_order(dat, source, table, "epi_2by2", "the exposed and the cases")
    cautions.warn_of_zero_cells(table, study, design)
    lay_out = tab.by_rows if outcome == "as.rows" else partial(tab.by_columns, digits=digits)
    labels = _unit_labels(units, design)

    def as_called(make: Callable[..., object], *arguments: object) -> Deferred[object]:
        return Deferred(partial(_under, settings, make, study, design, *arguments))

    fields = {
        "method": method,
        "n.strata": float(len(cells.a)),
        "digits": float(digits),
        "conf.level": conf_level,
        "interp": interpret,
        "units": labels,
        "tab": as_called(lay_out, _table_labels(**given)),
        "massoc.summary": Deferred(lambda: massoc.summary(study, design)),
        "massoc.interp": as_called(sentences.interpretation, digits, labels[1]),
        "massoc.detail": massoc.detail(study, design),
    }
    arguments: dict[str, object] = {
        "dat": table,
        "method": method,
        "digits": digits,
        "conf_level": conf_level,
        "units": units,
        "interpret": interpret,
        "outcome": outcome,
        "quirks": quirks,
        "version": version,
        **given,
    }
    with _settings.using(epiR=version):
        return Epi2by2(fields, Call("epi_2by2", arguments))
