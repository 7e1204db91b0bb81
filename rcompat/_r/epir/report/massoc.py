"""`massoc.detail` and `massoc.summary`, each value with the warning of its quirk."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from rcompat._r.epir.measures import homogeneity, independence
from rcompat._r.epir.releases.designs import Design, Row
from rcompat._r.epir.report import fields
from rcompat._r.epir.study import INTERVAL, Study
from rcompat._results import Deferred, Frame, PandasFrame, quirk_message
from rcompat._results.quirks import as_misnamed

# A statistic under this is 0 but for rounding.
_STATISTIC_NOISE = 1e-9
_MID_P = "epiR's are sound mid-P limits under a wrong name."
_KINDS: dict[tuple[str, ...], type[Frame]] = {
    INTERVAL: fields.Estimate,
    homogeneity.TEST: fields.Homogeneity,
}


def quirk(study: Study, name: str, column: int, label: str, scale: float = 1.0) -> str:
    """The warning for one column of a measure, or "" if it needs none."""
    if not study.quirks or np.array_equal(study[name][column], study.without_quirks[name][column]):
        return ""
    measure = study.measures[name]
    key = measure.columns[column]
    noise = _STATISTIC_NOISE if key == "test.statistic" else measure.noise(study)
    with np.errstate(over="ignore"):
        given, right = (side[name][column] * scale for side in (study, study.without_quirks))
    message = quirk_message(f"{label} ({key})", given, right, noise * scale)
    if name.endswith(".cfield"):
        return as_misnamed(message, "Cornfield's", _MID_P)
    return message


def joined(messages: Sequence[str]) -> str:
    return "\n".join(filter(None, messages))


def _measure(study: Study, design: Design, name: str) -> Frame | bool:
    if name == "chi2.correction":
        return independence.needs_correction(study)
    keys = study.measures[name].columns
    columns: dict[str, Any] = dict(zip(keys, study[name], strict=True))
    if name.endswith("fisher") and design.no_statistic:
        columns |= dict.fromkeys(keys[:2], (design.no_statistic,) * len(study[name][0]))
    quirks = {key: Deferred(partial(quirk, study, name, i, name)) for i, key in enumerate(keys)}
    rows = ("est",) if name in design.named_rows else None
    return _KINDS.get(keys, fields.Association)(columns, quirks, rows)


def detail(study: Study, design: Design) -> fields.MassocDetail:
    entries = {name: Deferred(partial(_measure, study, design, name)) for name in design.detail}
    return fields.MassocDetail(entries)


def quirks_of_rows(study: Study, rows: Sequence[Row], *columns: int) -> str:
    return joined([quirk(study, r.measure, i, r.label, r.scale) for r in rows for i in columns])


def summary(study: Study, design: Design) -> PandasFrame:
    rows = design.summary
    columns: dict[str, Any] = {"var": tuple(row.label for row in rows)}
    quirks = {}
    for index, key in enumerate(INTERVAL):
        columns[key] = np.array([float(study[row.measure][index][0]) * row.scale for row in rows])
        quirks[key] = Deferred(partial(quirks_of_rows, study, rows, index))
    return PandasFrame(columns, quirks)
