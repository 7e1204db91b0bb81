"""The tests and fits of statsmodels, each as the R function that it stands for."""

from collections.abc import Iterator
from types import SimpleNamespace as Given
from typing import Any

import numpy as np

from rcompat._validation.answers.counts import Counts, of_events
from rcompat._validation.answers.samples import floats, groups_of, sample_of
from rcompat._validation.answers.statistic import Facet, Numbers, numbers_of, of_model
from rcompat._validation.counterparts import shapes
from rcompat._validation.counterparts.register import Advice, Instead, counterpart, inverse, keyword

LIBRARY = "statsmodels"
TABLES = "statsmodels.stats.contingency_tables"
PROPORTIONS = "statsmodels.stats.proportion"
_SIDES = {"two.sided": "two-sided", "less": "smaller", "greater": "larger"}
_SIDE, _CORRECT = keyword("alternative", _SIDES), keyword("correction")
Facets = Iterator[Facet]


def _alpha(level: float) -> str:
    return f"alpha={1 - level:.12g}"


def _level(given: Given) -> float:
    return float(f"{1 - given.alpha:.12g}")


def _side(given: Given) -> str:
    return next((name for name, text in _SIDES.items() if text[0] == given.alternative[0]), "other")


def _test(result: Any) -> Numbers:
    return numbers_of(statistic=result.statistic, p_value=result.pvalue)


@counterpart(TABLES, "mcnemar", exact=keyword("exact"), correct=_CORRECT)
def _mcnemar_test(given: Given, result: Any) -> Iterator[tuple[Facet, ...]]:
    counts, exact = shapes.table_of(given.table), bool(given.exact)
    numbers = numbers_of(p_value=result.pvalue) if exact else _test(result)
    facets = [
        Facet("mcnemar", counts, {"exact": exact, "correct": bool(given.correction)}, numbers)
    ]
    if exact:
        discordant = Counts.of(counts.cells[1:3])
        facets.append(
            Facet("binomial", discordant, {"p": 0.5, "alternative": "two.sided"}, numbers)
        )
    yield tuple(facets)


def _table(table: Any) -> tuple[Counts, dict[str, bool]]:
    """The counts that a Table was given, and whether it has put 0.5 in place of its zeros."""
    counts = shapes.table_of(table.table_orig)
    return counts, {"shifts_zeros": bool((counts.array() != table.table).any())}


_OF_2X2: dict[str, Advice] = {"conf_level": _alpha, "shifts_zeros": keyword("shift_zeros")}


@counterpart(TABLES, "Table2x2.__init__", **_OF_2X2)
def _ratios(given: Given, result: None) -> Iterator[tuple[Facet, ...]]:
    counts, options = _table(given.self)
    estimates = {"odds ratio": given.self.oddsratio, "risk ratio": given.self.riskratio}
    yield tuple(shapes.ratio(kind, counts, value, **options) for kind, value in estimates.items())


def _ratio_limits(kind: str, given: Given, limits: Any) -> Facet:
    counts, options = _table(given.self)
    return shapes.ratio(kind, counts, None, limits, conf_level=_level(given), **options)


@counterpart(TABLES, "Table2x2.oddsratio_confint", **_OF_2X2)
def _odds_ratio_limits(given: Given, limits: Any) -> Facets:
    yield _ratio_limits("odds ratio", given, limits)


@counterpart(TABLES, "Table2x2.riskratio_confint", **_OF_2X2)
def _risk_ratio_limits(given: Given, limits: Any) -> Facets:
    yield _ratio_limits("risk ratio", given, limits)


@counterpart(TABLES, "Table2x2.summary", **_OF_2X2)
def _summary_of_ratios(given: Given, summary: Any) -> Facets:
    table = given.self
    limits = {"odds ratio": table.oddsratio_confint, "risk ratio": table.riskratio_confint}
    for kind, of_level in limits.items():
        yield _ratio_limits(kind, given, of_level(given.alpha))._replace(is_main=False)


@counterpart(TABLES, "Table.test_nominal_association", **_OF_2X2)
def _chisq_test(given: Given, result: Any) -> Facets:
    counts, options = _table(given.self)
    yield shapes.independence(counts, _test(result), False, **options)


def _strata(kind: str, given: Given, numbers: Numbers, **options: Any) -> Facet:
    usual = {"exact": False, "alternative": "two.sided"} if kind == "mantelhaen" else {}
    return Facet(kind, Counts.of(given.self.table), usual | options, numbers)


@counterpart(TABLES, "StratifiedTable.__init__")
def _pooled_ratios(given: Given, result: None) -> Iterator[tuple[Facet, ...]]:
    yield (
        _strata("mantelhaen", given, numbers_of(estimate=given.self.oddsratio_pooled)),
        _strata("pooled risk ratio", given, numbers_of(estimate=given.self.riskratio_pooled)),
    )


@counterpart(TABLES, "StratifiedTable.oddsratio_pooled_confint", conf_level=_alpha)
def _pooled_limits(given: Given, limits: Any) -> Facets:
    yield _strata("mantelhaen", given, numbers_of(conf_int=limits), conf_level=_level(given))


@counterpart(TABLES, "StratifiedTable.test_null_odds", correct=_CORRECT)
def _mantelhaen_test(given: Given, result: Any) -> Facets:
    yield _strata("mantelhaen", given, _test(result), correct=bool(given.correction))


@counterpart(TABLES, "StratifiedTable.test_equal_odds", correct=keyword("adjust"))
def _breslow_day_test(given: Given, result: Any) -> Facets:
    yield _strata("breslow-day", given, _test(result), correct=bool(given.adjust))


def _of_proportions(given: Given, numbers: Numbers, **options: Any) -> Facet:
    """prop.test without its correction: of one proportion, or of equal ones."""
    if np.size(given.count) > 1:
        return shapes.independence(of_events(given.count, given.nobs), numbers, False, **options)
    p = float(np.ravel(given.value)[0])
    return shapes.fit(shapes.successes(given.count, given.nobs), numbers, [p, 1 - p], **options)


_OF_PROPORTIONS: dict[str, Advice] = {"p": lambda p: f"value={p[0]!r}", "alternative": _SIDE}


@counterpart(PROPORTIONS, "proportions_ztest", variance_at=keyword("prop_var"), **_OF_PROPORTIONS)
def _prop_test(given: Given, result: Any) -> Facets:
    numbers = numbers_of(statistic=result[0] ** 2, p_value=result[1])
    yield _of_proportions(given, numbers, alternative=_side(given), variance_at=given.prop_var)


@counterpart(PROPORTIONS, "proportions_chisquare", **_OF_PROPORTIONS)
def _prop_test_of_groups(given: Given, result: Any) -> Facets:
    yield _of_proportions(given, numbers_of(statistic=result[0], p_value=result[1]))


def _two_groups(given: Given) -> Counts:
    return of_events((given.count1, given.count2), (given.nobs1, given.nobs2))


@counterpart(
    PROPORTIONS,
    "test_proportions_2indep",
    statistic=lambda name: "method='score', correction=False" if name == "Pearson" else None,
    alternative=_SIDE,
)
def _prop_test_of_two(given: Given, result: Any) -> Facets:
    statistic, p_value = result
    is_pearson = given.method == "score" and not given.correction
    options = {"statistic": "Pearson" if is_pearson else "another", "alternative": _side(given)}
    numbers = numbers_of(statistic=statistic**2, p_value=p_value)
    yield shapes.independence(_two_groups(given), numbers, False, **options)


@counterpart(PROPORTIONS, "binom_test", p=keyword("prop"), alternative=_SIDE)
def _binom_test(given: Given, p_value: Any) -> Facets:
    counts = shapes.successes(given.count, given.nobs)
    options = {"p": float(given.prop), "alternative": _side(given)}
    yield Facet("binomial", counts, options, numbers_of(p_value=p_value))


_INTERVALS = {
    "wald": "normal",
    "clopper-pearson": "beta",
    "wilson": "wilson",
    "agresti-coull": "agresti_coull",
    "jeffreys": "jeffreys",
}


@counterpart(
    PROPORTIONS, "proportion_confint", method=keyword("method", _INTERVALS), conf_level=_alpha
)
def _proportion_limits(given: Given, limits: Any) -> Facets:
    method = inverse(_INTERVALS).get(given.method, given.method)
    options = {"method": method, "conf_level": _level(given), "alternative": "two.sided"}
    columns = np.broadcast_arrays(*map(np.ravel, (given.count, given.nobs, *limits)))
    for count, total, *pair in zip(*columns, strict=True):
        yield Facet(
            "proportion", shapes.successes(count, total), options, numbers_of(conf_int=pair)
        )


_OF_DIFFERENCES = {"wald": "wald", "ac": "agresti-caffo", "score": "newcomb", "mn": "score"}


@counterpart(
    PROPORTIONS,
    "confint_proportions_2indep",
    method=keyword("method", _OF_DIFFERENCES),
    conf_level=_alpha,
)
def _limits_of_two(given: Given, limits: Any) -> Facets:
    counts, level = _two_groups(given), _level(given)
    if given.compare == "diff":
        method = inverse(_OF_DIFFERENCES).get(given.method or "newcomb", given.method)
        options = {"method": method, "conf_level": level, "alternative": "two.sided"}
        yield Facet("difference", counts, options, numbers_of(conf_int=limits))
    else:
        kind = "risk ratio" if given.compare == "ratio" else "odds ratio"
        estimator = "wald" if given.method in ("log", "logit") else given.method or "adjusted"
        yield shapes.ratio(kind, counts, None, limits, conf_level=level, estimator=estimator)


_VARIANCES = keyword("usevar", {True: "pooled", False: "unequal"})


@counterpart("statsmodels.stats.weightstats", "ttest_ind", var_equal=_VARIANCES, alternative=_SIDE)
def _t_test(given: Given, result: Any) -> Facets:
    numbers = numbers_of(statistic=result[0], p_value=result[1], parameter=result[2])
    options = {"var_equal": given.usevar == "pooled", "alternative": _side(given), "paired": False}
    yield Facet("t", groups_of(given.x1, given.x2), options, numbers)


_ADJUSTMENTS = {
    "bonferroni": "bonferroni",
    "holm": "holm",
    "hochberg": "simes-hochberg",
    "hommel": "hommel",
    "BH": "fdr_bh",
    "BY": "fdr_by",
}


@counterpart("statsmodels.stats.multitest", "multipletests", method=keyword("method", _ADJUSTMENTS))
def _p_adjust(given: Given, result: Any) -> Facets:
    method = inverse(_ADJUSTMENTS).get(given.method, given.method)
    raw = np.sort(floats(given.pvals)) if given.returnsorted else given.pvals
    yield shapes.adjustment(raw, result[1], method)


# R's names of the families and links, by those of statsmodels' classes.
_FAMILIES = {"Gaussian": "gaussian", "Binomial": "binomial", "Poisson": "poisson"}
_MODELS = {"Logit": ("binomial", "logit"), "Probit": ("binomial", "probit")}
_MODELS["Poisson"] = "poisson", "log"


def _family(name: str) -> str:
    return f"family=sm.families.{inverse(_FAMILIES).get(name, name)}()"


def _fit(kind: str, fit: Any, fields: Numbers, **options: Any) -> Facet:
    fit = getattr(fit, "_results", fit)
    model, weights = fit.model, 1.0
    for name in ("n_trials", "freq_weights", "var_weights"):
        weights = weights * getattr(model, name, 1.0)
    if hasattr(model, "family"):
        family = type(model.family).__name__
        family, link = _FAMILIES.get(family, family), type(model.family.link).__name__.lower()
    else:
        family, link = _MODELS.get(type(model).__name__, ("gaussian", "identity"))
        weights = getattr(model, "weights", 1.0)
    # A model of statsmodels holds the logarithm of its exposure.
    offsets = [
        x for name in ("offset", "exposure") if (x := getattr(model, name, None)) is not None
    ]
    named = [*zip(model.exog_names, model.exog.T, strict=True)]
    if np.any(offset := sum(map(np.asarray, offsets))):
        named.append(("(offset)", offset))
    columns = [sample_of(model.endog, str(model.endog_names), None, weights)]
    columns += [sample_of(column, str(name), model.endog, weights) for name, column in named]
    options |= {"family": family, "link": link, "covariance": fit.cov_type}
    return of_model(kind, columns, fit.params.tolist(), options, fields)


_OF_FITS: dict[str, Advice] = {
    "family": lambda name: Instead(f"GLM with {_family(name)}"),
    "use_t": keyword("use_t"),
    "covariance": keyword("cov_type"),
}
_OF_GLM: dict[str, Advice] = _OF_FITS | {
    "family": _family,
    "link": lambda link: f"a family with link=sm.families.links.{link.capitalize()}()",
    "estimates_dispersion": keyword("scale", {True: "X2", False: 1.0}),
}


@counterpart(
    "statsmodels.regression.linear_model",
    "RegressionModel.fit",
    "RegressionResults.get_robustcov_results",
    **_OF_FITS,
)
@counterpart("statsmodels.genmod.generalized_linear_model", "GLM.fit", **_OF_GLM)
@counterpart("statsmodels.discrete.discrete_model", *(f"{m}.fit" for m in _MODELS), **_OF_FITS)
def _model(given: Given, fit: Any) -> Facets:
    fields = numbers_of(coefficients=fit.params, standard_errors=fit.bse, p_value=fit.pvalues)
    yield _fit(
        "model", fit, fields, use_t=bool(fit.use_t), estimates_dispersion=bool(fit.scale != 1)
    )


def _model_limits(given: Given, result: Any) -> Facets:
    """summary() shows the limits too, but a port that prints one need not mean to give them."""
    fit = given.self
    fields = numbers_of(conf_int=np.ravel(fit.conf_int(given.alpha)))
    facet = _fit(
        "limits", fit, fields, conf_level=_level(given), interval="t" if fit.use_t else "wald"
    )
    yield facet._replace(is_main=not hasattr(result, "tables"))


# A user holds a fit in a wrapper, which has its own copy of some methods.
for _home, _class, *_methods in (
    ("base.model", "LikelihoodModelResults", ".conf_int"),
    ("regression.linear_model", "RegressionResults", "Wrapper.conf_int", ".summary"),
    ("genmod.generalized_linear_model", "GLMResults", "Wrapper.conf_int", ".summary"),
    ("discrete.discrete_model", "BinaryResults", "Wrapper.conf_int", ".summary"),
):
    _names = (_class + method for method in _methods)
    counterpart(f"statsmodels.{_home}", *_names, conf_level=_alpha)(_model_limits)
