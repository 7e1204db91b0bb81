"""All that surrounds the ratios in a result: the totals, the shares and the three tests."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from rcompat._calls import Call
from rcompat._r.epitools import median_unbiased
from rcompat._r.epitools.exposure_levels import Study
from rcompat._r.epitools.normal_limits import Interval
from rcompat._r.epitools.ratio_result import Method, RatioResult
from rcompat._r.stats.chisq_test import chisq_test
from rcompat._r.stats.fisher_test import fisher_test
from rcompat._results import Deferred, quirk_message
from rcompat._tables import Table, labels_of, new_table, titles_of, values_of, with_values
from rcompat._text.numbers import NA, as_character
from rcompat._warnings import InputWarning, warn

_BRIEF = ("data", "measure", "p.value", "correction")


def with_totals(table: Table) -> Table:
    values = np.vstack([values_of(table), values_of(table).sum(axis=0)])
    labels = tuple(
        (*(given or (f"{stem}{place + 1}" for place in range(extent))), "Total")
        for given, stem, extent in zip(labels_of(table), ("row", "col"), table.shape, strict=True)
    )
    return new_table(np.column_stack([values, values.sum(axis=1)]), labels, titles_of(table))


def _shares(data: Table, axis: int) -> Table:
    # R looks the totals up by name, so it finds the user's own "Total" first if there is one.
    place = (labels_of(data)[axis] or ()).index("Total")
    with np.errstate(all="ignore"):
        return with_values(data, values_of(data) / values_of(data).take([place], axis))


def by_level(table: Table, rows: Sequence[Interval], title: str, *columns: str) -> Table:
    # Where the rows have no title, R's heading slides into its place and leaves an NA behind.
    names = (titles_of(table)[0], title) if titles_of(table) else (title, "NA")
    return new_table(np.array(rows, dtype=np.float64), (labels_of(table)[0], columns), names)


def _p_values(study: Study) -> Table:
    mid_p_test = median_unbiased.p_value_as_r if study.quirks else median_unbiased.p_value
    rows = [(NA, NA, NA)]
    for row, cells in enumerate(study.whole_cells(), start=1):
        exact = fisher_test(values_of(study.whole)[[0, row]], conf_int=False, quirks=False)
        pearson = chisq_test(values_of(study.table)[[0, row]], correct=study.correction)
        rows.append((mid_p_test(*cells), exact.p_value, pearson.p_value))
    return by_level(study.table, rows, "two-sided", "midp.exact", "fisher.exact", "chi.square")


def _mid_p_quirk(study: Study, p_values: Table) -> str:
    right = [NA, *(median_unbiased.p_value(*cells) for cells in study.whole_cells())]
    return quirk_message("midp.exact", values_of(p_values)[:, 0], right)


def measure_quirk(rows: Sequence[Interval], right: Sequence[Interval]) -> str:
    given, true = (np.array([(NA, NA, NA), *entries]).T for entries in (rows, right))
    columns = ("the estimate", "the lower limit", "the upper limit")
    return "\n".join(filter(None, map(quirk_message, columns, given, true)))


def _warn_of_undefined(study: Study, rows: Sequence[Interval], name: str) -> None:
    undefined = np.flatnonzero(np.isnan(rows).any(axis=1)) + 1
    if not len(undefined):
        return
    zeros = [f"x[{i}, {j}]" for i in (0, undefined[0]) for j in (0, 1) if study.table[i, j] == 0]
    cause = f"there is a zero in {' and '.join(zeros)}" if zeros else "x has fractional counts"
    turned = "" if study.rev == "neither" else " (after rev)"
    warn(
        InputWarning,
        f"{cause}{turned}, so the {name} of row {undefined[0]} or its limits are undefined",
    )


def report(
    study: Study,
    call: Call,
    name: str,
    method: Method,
    rows: Sequence[Interval],
    right: Callable[[], Sequence[Interval]] | None = None,
) -> RatioResult:
    """The result for the measure `name`. `right` gives the true `rows`, if they differ."""
    _warn_of_undefined(study, rows, name)
    title = f"{name} with {as_character(100 * study.conf_level)}% C.I."
    data, p_values = with_totals(study.table), _p_values(study)
    setting = "replicates" if "replicates" in call.arguments else "conf_level"
    fields: dict[str, Any] = {
        "x": study.table,
        "data": data,
        "p.exposed": _shares(data, 0),
        "p.outcome": _shares(data, 1),
        "measure": by_level(
            study.table, [(1.0, NA, NA), *rows], title, "estimate", "lower", "upper"
        ),
        setting.replace("_", "."): call.arguments[setting],
        "p.value": p_values,
        "correction": study.correction,
    }
    quirks = {}
    if study.quirks:
        quirks["p.value"] = Deferred(lambda: _mid_p_quirk(study, p_values))
        if right is not None:
            quirks["measure"] = Deferred(lambda: measure_quirk(rows, right()))
    shown = fields if study.verbose else {key: fields[key] for key in _BRIEF}
    return RatioResult(shown, call, quirks, method)
