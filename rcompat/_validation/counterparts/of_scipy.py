"""SciPy's tests, each as the R function that it stands for."""

import itertools
from collections.abc import Iterator
from types import SimpleNamespace as Given
from typing import Any

import numpy as np

from rcompat._validation.answers.counts import of_events
from rcompat._validation.answers.samples import Sample, Samples, floats, groups_of, pairs_of
from rcompat._validation.answers.statistic import Facet, numbers_of
from rcompat._validation.counterparts import shapes
from rcompat._validation.counterparts.register import (
    TOTAL,
    Advice,
    Instead,
    counterpart,
    inverse,
    keyword,
)

STATS, TABLES = "scipy.stats", "scipy.stats.contingency"
_SIDES = {"two.sided": "two-sided", "less": "less", "greater": "greater"}
_SIDE, _LEVEL = keyword("alternative", _SIDES), keyword("confidence_level")
_GAPS = keyword("nan_policy", {True: "omit"})
_RANKS = keyword("method", {True: "exact", False: "asymptotic"})
_LAMBDAS = {"Pearson": "pearson", "G": "log-likelihood"}
Facets = Iterator[Facet]


def _side(given: Given) -> str:
    return str(inverse(_SIDES).get(given.alternative, "two.sided"))


def _statistic(lambda_: Any) -> str:
    names: dict[Any, str] = {None: "Pearson", 1: "Pearson", 0: "G", **inverse(_LAMBDAS)}
    return names.get(lambda_, "another")


def _each(given: Given, result: Any, *arrays: Any) -> Iterator[tuple[Given, list[Any]]]:
    """The result and the vectors of each test, where one call tests along an axis."""
    names = [name for name in ("statistic", "pvalue", "df") if hasattr(result, name)]
    figures = np.broadcast_arrays(*(getattr(result, name) for name in names))
    count, axis = figures[0].size, getattr(given, "axis", None) or 0
    vectors = [floats(array) for array in arrays]
    if count > 1:
        vectors = [np.moveaxis(x, axis if x.ndim > 1 else 0, -1) for x in vectors]
        vectors = [
            np.broadcast_to(x.reshape(-1, x.shape[-1]), (count, x.shape[-1])) for x in vectors
        ]
    for i in range(count):
        one = Given(**{name: x.flat[i] for name, x in zip(names, figures, strict=True)})
        yield one, [x[i] if count > 1 else x for x in vectors]


def _test(kind: str, data: Samples, given: Given, one: Given, **options: Any) -> Facet:
    """A test on vectors. R leaves gaps out, and SciPy does so only when told."""
    numbers = numbers_of(
        statistic=getattr(one, "statistic", None),
        parameter=getattr(one, "df", None),
        p_value=one.pvalue,
        estimate=getattr(one, "estimate", None),
    )
    has_gaps = any(group.gaps for group in data.groups)
    options["omits_gaps"] = not has_gaps or getattr(given, "nan_policy", "") == "omit"
    if hasattr(given, "alternative"):
        options["alternative"] = _side(given)
    return Facet(kind, data, options, numbers)


@counterpart(
    STATS, "chi2_contingency", correct=keyword("correction"), statistic=keyword("lambda_", _LAMBDAS)
)
def _chisq_test(given: Given, result: Any) -> Facets:
    numbers = numbers_of(statistic=result.statistic, parameter=result.dof, p_value=result.pvalue)
    is_drawn = getattr(given, "method", None) is not None
    options = {"statistic": _statistic(given.lambda_), "simulate_p_value": is_drawn}
    yield shapes.independence(shapes.table_of(given.observed), numbers, given.correction, **options)


def _expected(p: list[float]) -> str:
    return f"f_exp=[{TOTAL} * p for p in {p}]"


@counterpart(STATS, "chisquare", "power_divergence", p=_expected, ddof=keyword("ddof"))
def _chisq_test_of_fit(given: Given, result: Any) -> Facets:
    expected = [] if given.f_exp is None else [given.f_exp]
    for one, (counts, *shares) in _each(given, result, given.f_obs, *expected):
        table = shapes.table_of(given.f_obs if np.ndim(given.f_obs) == 1 else counts.ravel())
        numbers = numbers_of(statistic=one.statistic, p_value=one.pvalue)
        statistic = _statistic(getattr(given, "lambda_", None))
        p = np.broadcast_to(shares[0], counts.shape) if shares else None
        yield shapes.fit(table, numbers, p, statistic=statistic, ddof=given.ddof)


@counterpart(STATS, "fisher_exact", alternative=_SIDE)
def _fisher_test(given: Given, result: Any) -> Facets:
    counts = shapes.table_of(given.table)
    is_2x2 = counts.shape == (2, 2)
    numbers = numbers_of(p_value=result.pvalue, estimate=result.statistic if is_2x2 else None)
    options = {"alternative": _side(given), "or_": 1.0, "estimator": "sample"}
    options["simulate_p_value"] = not is_2x2 or getattr(given, "method", None) is not None
    yield Facet("fisher", counts, options, numbers)


@counterpart(STATS, "binomtest", p=keyword("p"), alternative=_SIDE)
def _binom_test(given: Given, result: Any) -> Facets:
    numbers = numbers_of(p_value=result.pvalue, estimate=result.statistic)
    options = {"p": float(given.p), "alternative": _side(given)}
    yield Facet("binomial", shapes.successes(given.k, given.n), options, numbers)


_INTERVALS = {"clopper-pearson": "exact", "wilson": "wilson", "wilsoncc": "wilsoncc"}


@counterpart(
    f"{STATS}._binomtest",
    "BinomTestResult.proportion_ci",
    method=keyword("method", _INTERVALS),
    conf_level=_LEVEL,
)
def _proportion_limits(given: Given, limits: Any) -> Facets:
    options = {"method": inverse(_INTERVALS)[given.method], "conf_level": given.confidence_level}
    counts = shapes.successes(given.self.k, given.self.n)
    options["alternative"] = _side(given.self)
    yield Facet("proportion", counts, options, numbers_of(conf_int=limits))


_KINDS = keyword("kind", {"conditional": "conditional", "wald": "sample"})


@counterpart(TABLES, "odds_ratio", estimator=_KINDS)
def _odds_ratio(given: Given, result: Any) -> Iterator[tuple[Facet, ...]]:
    estimator = "conditional" if given.kind == "conditional" else "wald"
    counts = shapes.table_of(given.table)
    kinds = "fisher", "odds ratio"
    yield tuple(shapes.ratio(kind, counts, result.statistic, estimator=estimator) for kind in kinds)


@counterpart(TABLES, "relative_risk")
def _risk_ratio(given: Given, result: Any) -> Facets:
    cases = given.exposed_cases, given.control_cases
    counts = of_events(cases, (given.exposed_total, given.control_total))
    yield shapes.ratio("risk ratio", counts, result.relative_risk)


def _limits(given: Given, limits: Any) -> Iterator[tuple[Facet, ...]]:
    """`given.made` has the statistics of the call that made the result whose limits these are."""
    options = {"conf_level": given.confidence_level}
    if hasattr(given, "alternative"):
        options["alternative"] = _side(given)
    pairs = zip(np.ravel(limits[0]), np.ravel(limits[1]), strict=True)
    for facets, pair in zip(given.made, pairs, strict=False):
        numbers = numbers_of(conf_int=pair)
        yield tuple(f._replace(options=f.options | options, numbers=numbers) for f in facets)


for _home, _result in (
    ("_odds_ratio", "OddsRatioResult"),
    ("_relative_risk", "RelativeRiskResult"),
    ("_stats_py", "TtestResult"),
    ("_stats_py", "PearsonRResult"),
):
    _advice = {"conf_level": _LEVEL} | ({"alternative": _SIDE} if "Odds" in _result else {})
    counterpart(f"{STATS}.{_home}", f"{_result}.confidence_interval", **_advice)(_limits)


def _instead(paired: str, unpaired: str) -> Advice:
    return lambda is_paired: Instead(f"scipy.stats.{paired if is_paired else unpaired}")


_OF_T: dict[str, Advice] = {
    "alternative": _SIDE,
    "omits_gaps": _GAPS,
    "paired": _instead("ttest_rel", "ttest_ind"),
}


@counterpart(STATS, "ttest_ind", var_equal=keyword("equal_var"), trim=keyword("trim"), **_OF_T)
def _t_test(given: Given, result: Any) -> Facets:
    for one, (a, b) in _each(given, result, given.a, given.b):
        options = {"var_equal": bool(given.equal_var), "paired": False, "mu": 0.0}
        yield _test("t", groups_of(a, b), given, one, **options, trim=given.trim)


@counterpart(STATS, "ttest_ind_from_stats", var_equal=keyword("equal_var"), **_OF_T)
def _t_test_of_summaries(given: Given, result: Any) -> Facets:
    figures = (given.nobs1, given.mean1, given.std1), (given.nobs2, given.mean2, given.std2)
    groups = (
        Sample("", float(n), 0.0, float(m), float(sd * (1 - 1 / n) ** 0.5)) for n, m, sd in figures
    )
    options = {"var_equal": bool(given.equal_var), "paired": False, "mu": 0.0}
    yield _test("t", Samples(tuple(map(Sample.guarded, groups))), given, result, **options)


@counterpart(STATS, "ttest_rel", **_OF_T)
def _paired_t_test(given: Given, result: Any) -> Facets:
    for one, (a, b) in _each(given, result, given.a, given.b):
        yield _test("t", pairs_of(a, b, True), given, one, paired=True, mu=0.0)


@counterpart(STATS, "ttest_1samp", mu=keyword("popmean"), **_OF_T)
def _one_sample_t_test(given: Given, result: Any) -> Facets:
    means = itertools.cycle(np.ravel(given.popmean).tolist())
    for (one, (a,)), mu in zip(_each(given, result, given.a), means, strict=False):
        yield _test("t", groups_of(a), given, one, mu=float(mu))


_OF_RANKS = _OF_T | {"exact": _RANKS, "paired": _instead("wilcoxon", "mannwhitneyu")}


def _exactness(method: Any) -> bool | str:
    known = {"exact": True, "asymptotic": False, "approx": False}
    return known.get(method, "chosen by SciPy") if isinstance(method, str) else "chosen by SciPy"


@counterpart(STATS, "mannwhitneyu", correct=keyword("use_continuity"), **_OF_RANKS)
def _wilcox_test(given: Given, result: Any) -> Facets:
    options = {"exact": _exactness(given.method), "correct": bool(given.use_continuity), "mu": 0.0}
    for one, (x, y) in _each(given, result, given.x, given.y):
        yield _test("wilcoxon", groups_of(x, y), given, one, paired=False, **options)


@counterpart(
    STATS,
    "wilcoxon",
    correct=keyword("correction"),
    zeros=keyword("zero_method"),
    **_OF_RANKS,
)
def _signed_rank_test(given: Given, result: Any) -> Facets:
    options = {"exact": _exactness(given.method), "correct": bool(given.correction), "mu": 0.0}
    arrays = [given.x] if given.y is None else [given.x, given.y]
    for one, (x, *y) in _each(given, result, *arrays):
        if _side(given) == "two.sided":
            del one.statistic  # SciPy gives the smaller sum of ranks, and R that of the positive.
        data = pairs_of(x, y[0], True) if y else groups_of(x)
        paired = {"paired": True} if y else {}
        yield _test("wilcoxon", data, given, one, zeros=given.zero_method, **paired, **options)


@counterpart(STATS, "kruskal", omits_gaps=_GAPS)
def _kruskal_test(given: Given, result: Any) -> Facets:
    for one, groups in _each(given, result, *given.samples):
        yield _test("kruskal", groups_of(*groups), given, one)


@counterpart(STATS, "shapiro", omits_gaps=_GAPS)
def _shapiro_test(given: Given, result: Any) -> Facets:
    for one, (x,) in _each(given, result, given.x):
        yield _test("shapiro", groups_of(x), given, one)


def _correlation(x: Any, y: Any, given: Given, one: Given, method: str) -> Facet:
    one = Given(estimate=one.statistic, pvalue=one.pvalue)
    return _test("correlation", pairs_of(x, y, False), given, one, method=method)


_CORRELATIONS = {"pearson": "pearsonr", "spearman": "spearmanr", "kendall": "kendalltau"}
_OF_CORRELATIONS: dict[str, Advice] = {
    "alternative": _SIDE,
    "method": lambda method: Instead(f"scipy.stats.{_CORRELATIONS[method]}"),
}


@counterpart(STATS, "pearsonr", omits_gaps=lambda _: "only the complete pairs", **_OF_CORRELATIONS)
def _cor_test(given: Given, result: Any) -> Facets:
    for one, (x, y) in _each(given, result, given.x, given.y):
        yield _correlation(x, y, given, one, "pearson")


@counterpart(STATS, "spearmanr", omits_gaps=_GAPS, **_OF_CORRELATIONS)
def _spearman_test(given: Given, result: Any) -> Facets:
    arrays = [floats(x) for x in (given.a, given.b) if x is not None]
    columns = np.vstack([x.T if given.axis == 0 else x for x in arrays])
    for i, j in itertools.combinations(range(len(columns)), 2):
        pair = [x[i, j] if np.ndim(x) else x for x in (result.statistic, result.pvalue)]
        one = Given(statistic=pair[0], pvalue=pair[1])
        yield _correlation(columns[i], columns[j], given, one, "spearman")


@counterpart(STATS, "kendalltau", omits_gaps=_GAPS, **_OF_CORRELATIONS)
def _kendall_test(given: Given, result: Any) -> Facets:
    yield _correlation(given.x, given.y, given, result, "kendall")


@counterpart(STATS, "false_discovery_control", method=keyword("method", {"BH": "bh", "BY": "by"}))
def _p_adjust(given: Given, adjusted: Any) -> Facets:
    yield shapes.adjustment(given.ps, adjusted, given.method.upper())
