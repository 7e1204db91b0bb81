"""epitools' epitab."""

from typing import Any, Literal

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, r_function
from rcompat._r.epitools.epitab_result import Epitab, level_of_limits
from rcompat._r.epitools.exposure_levels import read_study
from rcompat._r.epitools.oddsratio import odds_ratios
from rcompat._r.epitools.person_time import read_rates
from rcompat._r.epitools.rate_report import rate_ratios
from rcompat._r.epitools.ratio_result import RatioResult
from rcompat._r.epitools.riskratio import risk_ratios
from rcompat._results import Deferred
from rcompat._tables import Table, labels_of, new_table, titles_of, values_of
from rcompat._types import Reversal, TableLike, VectorLike
from rcompat._warnings import InputWarning, warn

_ESTIMATORS = {
    "oddsratio": ("wald", "fisher", "midp", "small"),
    "riskratio": ("wald", "boot", "small"),
    "rateratio": ("wald", "midp"),
}
# For each value of `pvalue`, the name that the result gives the test, and its column of `p.value`.
_TESTS = {
    "fisher.exact": ("fisher.exact", "fisher.exact"),
    "midp.exact": ("midp.exact", "midp.exact"),
    "chi2": ("chi2", "chi.square"),
}
_RATE_TESTS = _TESTS | {"fisher.exact": _TESTS["midp.exact"], "chi2": ("norm.approx", "wald")}
_FURTHER = ("x", "data", "p.exposed", "p.outcome", "p.value", "correction")


def _tab(ratios: RatioResult, method: str, test: str) -> Table:
    """The counts, each beside its share of the column (odds) or of the row (risks)."""
    counts, columns = ratios._stored("x"), []
    for place, label in enumerate(ratios._stored("data").colnames[:2]):
        columns.append((label, values_of(counts)[:, place]))
        if method != "rateratio":
            shares = ratios._stored("p.exposed" if method == "oddsratio" else "p.outcome")
            columns.append((f"p{place}", values_of(shares)[:-1, place]))
    columns += zip((method, "lower", "upper"), values_of(ratios._stored("measure")).T, strict=True)
    columns.append(("p.value", values_of(ratios._stored("p.value")[:, test])))
    labels, values = zip(*columns, strict=True)
    return new_table(np.column_stack(values), (labels_of(counts)[0], labels), titles_of(counts))


def _result(ratios: RatioResult, method: str, estimator: str, pvalue: str) -> Epitab:
    call = ratios._call
    name, test = (_RATE_TESTS if method == "rateratio" else _TESTS)[pvalue]
    fields: dict[str, Any] = {"tab": _tab(ratios, method, test), "measure": estimator}
    fields |= {"conf.level": call.arguments["conf_level"], "pvalue": name}
    if call.arguments["verbose"]:
        fields |= {key: ratios._stored(key) for key in _FURTHER if key in ratios}
    shown = ("measure", "p.value") if test in ("midp.exact", "wald") else ("measure",)
    quirks = {
        "tab": Deferred(lambda: "\n".join(filter(None, map(ratios._quirk, shown)))),
        "p.value": Deferred(lambda: ratios._quirk("p.value")),
    }
    return Epitab(fields, call, quirks)


def _read_estimator(method: str, given: dict[str, str]) -> str:
    chosen = {name: _arguments.choice(given[name], name, _ESTIMATORS[name]) for name in given}
    for name, estimator in chosen.items():
        if name != method and estimator != "wald":
            warn(InputWarning, f'{name}="{estimator}" is ignored, as in R, without method="{name}"')
    return chosen[method]


@r_function("epitools::epitab")
def epitab(
    x: TableLike,
    y: VectorLike | None = None,
    method: Literal["oddsratio", "riskratio", "rateratio"] = "oddsratio",
    conf_level: float = 0.95,
    rev: Reversal = "neither",
    oddsratio: Literal["wald", "fisher", "midp", "small"] = "wald",
    riskratio: Literal["wald", "boot", "small"] = "wald",
    rateratio: Literal["wald", "midp"] = "wald",
    pvalue: Literal["fisher.exact", "midp.exact", "chi2"] = "fisher.exact",
    correction: bool = False,
    verbose: bool = False,
    *,
    quirks: bool = True,
) -> Epitab:
    """epitools' `epitab`: the counts, shares, ratios and p-values of a study in one table.

    Args:
        x: The data, as the function that `method` names takes it: the reference row first.
        y: Each subject's outcome; for rates, each level's person-time.
        method: The measure: "oddsratio", "riskratio" or "rateratio".
        conf_level: The level of the limits.
        rev: What to reverse first: "neither", "rows", "columns" or "both".
        oddsratio: How to estimate an odds ratio; see the function of that name.
        riskratio: Likewise for a risk ratio.
        rateratio: Likewise for a rate ratio.
        pvalue: The test to show. For rates, "fisher.exact" stands for "midp.exact".
        correction: Apply Yates's correction to the chi-squared test.
        verbose: Add the further fields of the function that `method` names.
        quirks: True gives R's numbers, in which the limits of risk and rate ratios are at 95%
            whatever `conf_level` is. False gives the right ones.

    Returns:
        The table `tab`, and the names of the estimator and the test.

    Examples:
        >>> res = epitab([[666, 104], [109, 96]], method="riskratio")
        >>> [round(value, 2) for value in res.tab[1, ["p1", "riskratio", "lower", "upper"]]]
        [0.47, 3.47, 2.75, 4.37]
    """
    method = _arguments.choice(method, "method", tuple(_ESTIMATORS))
    pvalue = _arguments.choice(pvalue, "pvalue", tuple(_TESTS))
    given: dict[str, str] = {"oddsratio": oddsratio, "riskratio": riskratio, "rateratio": rateratio}
    estimator = _read_estimator(method, given)
    options: dict[str, object] = {"method": method, method: estimator, "pvalue": pvalue}
    options["verbose"] = _arguments.flag(verbose, "verbose")
    if method == "rateratio":
        if _arguments.flag(correction, "correction"):
            warn(InputWarning, "correction is ignored for rates, as in R")
        rates = read_rates(x, y, argument_texts(epitab, "x", "y"), conf_level, rev, True, quirks)
        call = Call("epitab", rates.arguments() | options)
        ratios = rate_ratios(rates._replace(conf_level=level_of_limits(call)), estimator, call)
    else:
        study = read_study(x, y, conf_level, rev, correction, True, quirks)
        call = Call("epitab", study.arguments() | options)
        compute = odds_ratios if method == "oddsratio" else risk_ratios
        ratios = compute(study._replace(conf_level=level_of_limits(call)), estimator, call)
    if level_of_limits(call) != call.arguments["conf_level"]:
        warn(
            InputWarning,
            f'with method="{method}", R ignores conf_level={conf_level} and gives 95% limits, and '
            "so does this. Pass quirks=False for the level that you asked for",
        )
    return _result(ratios, method, estimator, pvalue)
