"""The functions that rcompat has, whether R or a port called them.

Each call has its own facet, with all of its numbers. A call of R's has further facets for the
parts of it that other libraries give, such as the risk ratio in `epi.2by2`.
"""

import hashlib
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from rcompat._calls import Call
from rcompat._numerics.sampling.twister import seed_of
from rcompat._tables import Table
from rcompat._validation.answers.counts import DATA, Counts, counts_in
from rcompat._validation.answers.statistic import Facet, Numbers, numbers_of
from rcompat._validation.counterparts import shapes

_KINDS = {
    "fisher_test": "fisher",
    "mcnemar_test": "mcnemar",
    "mcnemar_exact": "mcnemar",
    "binom_test": "binomial",
    "mantelhaen_test": "mantelhaen",
    "breslow_day_test": "breslow-day",
}
# What a function does, where it has no argument to say so.
_IMPLIED: dict[str, dict[str, Any]] = {
    "fisher_test": {"estimator": "conditional", "simulate_p_value": False, "hybrid": False},
    "mcnemar_test": {"exact": False},
    "mcnemar_exact": {"exact": True},
    "GTest": {"statistic": "G"},
}
# A table that is only printed has this one number.
TOTAL = "total"
_NO_BEARING = {*DATA, "data_name", "dnn", "digits", "verbose", "interpret", "workspace", "format"}
_NO_BEARING |= {"elab", "olab", "max_width"}


def _plain(value: Any) -> Any:
    if isinstance(value, Table | np.ndarray | np.generic):
        return value.tolist()
    return list(map(_plain, value)) if isinstance(value, tuple | list) else value


def options_in(call: Call) -> dict[str, Any]:
    """The arguments that bear on the numbers, and the state of the random stream if it does."""
    given = {name: _plain(x) for name, x in call.arguments.items() if name not in _NO_BEARING}
    if isinstance(stream := call.stream, tuple):
        seed = seed_of(stream)
        given["seed"] = hashlib.sha256(repr(stream).encode()).hexdigest() if seed is None else seed
    elif stream is not None:
        given["seed"] = stream
    return given


def _one_row(counts: Counts) -> Counts:
    return Counts.of(counts.cells) if counts.shape == (1, 2) else counts


def _of_intervals(call: Call, cells: list[float]) -> Iterator[Facet]:
    """BinomCI and BinomDiffCI recycle their arguments, and each row is a statistic."""
    rows = np.reshape(cells, (3, -1)).T
    given = {name: np.resize(_plain(x), len(rows)).tolist() for name, x in call.arguments.items()}
    for row, (estimate, *limits) in enumerate(rows):
        one = {name: values[row] for name, values in given.items()}
        counts = counts_in(Call(call.function, one))
        assert counts is not None
        options = {name: one[name] for name in ("method", "conf_level", "sides", "quirks")}
        # The sides of DescTools name the limit that is given, and not the alternative.
        options["alternative"] = {"left": "greater", "right": "less"}.get(one["sides"], "two.sided")
        kind = "proportion" if call.function == "BinomCI" else "difference"
        yield Facet(kind, _one_row(counts), options, numbers_of(estimate=estimate, conf_int=limits))


def own_facets(call: Call, numbers: Numbers) -> list[Facet]:
    """One for each statistic of the call, which is most often one. None if it holds no counts."""
    if call.function in ("BinomCI", "BinomDiffCI"):
        return list(_of_intervals(call, numbers["res"]))
    facet = _own_facet(call, numbers)
    return [facet] if facet else []


def _own_facet(call: Call, numbers: Numbers) -> Facet | None:
    function, options = call.function, _IMPLIED.get(call.function, {}) | options_in(call)
    if function == "p_adjust":
        return shapes.adjustment(call.arguments["p"], numbers["res"], options.get("method", "holm"))
    if (counts := counts_in(call)) is None:
        return None
    if function == "mcnemar_test" and counts.shape == (2, 2):
        # R makes no correction where the two discordant counts are equal.
        options["correct"] &= counts.cells[1] != counts.cells[2]
    if function == "CrossTable":
        numbers = numbers | {TOTAL: [counts.total]}
    if function in ("prop_test", "binom_test"):
        counts = _one_row(counts)
    if function == "prop_test" and len(counts.shape) == 1:
        p = (options.pop("p") or [0.5])[0]
        return shapes.fit(counts, numbers, [p, 1 - p], **options, variance_at=p)
    if function in ("chisq_test", "GTest", "prop_test") and len(counts.shape) == 1:
        options.pop("correct")
        return shapes.fit(counts, numbers, options.pop("p", None), **options, ddof=0)
    if function in ("chisq_test", "prop_test"):
        return shapes.independence(counts, numbers, options.pop("correct"), **options)
    if function == "GTest":
        correction = options.pop("correct")
        facet = shapes.independence(counts, numbers, correction == "yates", **options)
        return facet._replace(options=facet.options | {"williams": correction == "williams"})
    if function in ("oddsratio", "riskratio", "rateratio"):
        function = f"{function}_{options.get('method')}"
    family, _, method = function.partition("_")
    if family in ("oddsratio", "riskratio", "rateratio"):
        return Facet(family, counts, options | {"method": method}, numbers)
    return Facet(_KINDS.get(function, function), counts, options, numbers)


def _picked(numbers: Numbers, prefix: str, **names: str | tuple[str, ...]) -> Numbers:
    """Some fields of a part of a result, under other names. Empty if the part is not there."""
    picked = {
        name: [x for part in np.atleast_1d(parts) for x in numbers.get(prefix + part, [])]
        for name, parts in names.items()
    }
    return numbers_of(**{name: values or None for name, values in picked.items()})


def _of_epi_2by2(own: Facet, counts: Counts) -> Iterator[Facet]:
    if own.options["outcome"] == "as.rows":
        counts = Counts.of(counts.array().swapaxes(0, 1))
    level = {"conf_level": own.options["conf_level"], "alternative": "two.sided"}
    wald = level | {"estimator": "wald", "shifts_zeros": False}

    def measure(name: str, scale: float = 1) -> Numbers:
        found = _picked(
            own.numbers, f"massoc.detail${name}$", estimate="est", conf_int=("lower", "upper")
        )
        return {field: [value / scale for value in values] for field, values in found.items()}

    def test(name: str) -> Numbers:
        prefix = f"massoc.detail${name}$"
        found = _picked(own.numbers, prefix, statistic="test.statistic", p_value="p.value.2s")
        return found | _picked(own.numbers, prefix, p_value="p.value")

    if len(counts.shape) == 3:
        options = level | {"correct": False, "exact": False}
        yield Facet("mantelhaen", counts, options, measure("OR.mh.wald") | test("chi2.mh"))
        yield Facet(
            "pooled risk ratio", counts, level, measure("RR.mh.wald") | measure("PR.mh.wald")
        )
        homogeneity = test("bOR.homog") | test("OR.homog.brday")
        yield Facet("breslow-day", counts, {"correct": False}, homogeneity, is_main=False)
        counts, scope = Counts.of(counts.array().sum(axis=2), counts.labels[:2]), "crude"
    else:
        scope = "strata"
    is_main = scope == "strata"
    risks = measure(f"RR.{scope}.wald") | measure(f"PR.{scope}.wald")
    yield Facet("risk ratio", counts, wald, risks, is_main=is_main)
    yield Facet("odds ratio", counts, wald, measure(f"OR.{scope}.wald"), is_main=is_main)
    difference = measure(f"ARisk.{scope}.wald", own.options["units"])
    yield Facet("difference", counts, level | {"method": "wald"}, difference, is_main=False)
    exact = measure(f"OR.{scope}.mle") | {
        "p.value": test(f"chi2.{scope}.fisher").get("p.value", [])
    }
    yield Facet("fisher", counts, level | {"estimator": "conditional"}, exact, is_main=False)
    yield shapes.independence(counts, test(f"chi2.{scope}.uncor"), False)._replace(is_main=False)


def _of_epitools(own: Facet, counts: Counts) -> Iterator[Facet]:
    """Each row against the first, with the columns in epiR's order."""
    rev, method = own.options["rev"], own.options["method"]
    steps = -1 if rev in ("rows", "both") else 1, 1 if rev in ("columns", "both") else -1
    table = counts.array()[:: steps[0], :: steps[1]]
    rows, columns = (counts.levels(axis)[::step] for axis, step in enumerate(steps))
    measures, p_values = (
        np.reshape(own.numbers[name], (3, -1)).T for name in ("measure", "p.value")
    )
    kind = "odds ratio" if own.kind == "oddsratio" else "risk ratio"
    options = {"conf_level": own.options["conf_level"], "shifts_zeros": False}
    for row in range(1, len(table)):
        pair, (estimate, *limits) = (
            Counts.of(table[[row, 0]], ([rows[row], rows[0]], columns)),
            measures[row],
        )
        estimator = "conditional" if method == "fisher" else method
        facet = shapes.ratio(kind, pair, estimate, limits, **options, estimator=estimator)
        yield facet._replace(part=row)
        _, exact, pearson = (numbers_of(p_value=p) for p in p_values[row])
        yield Facet("fisher", pair, {"alternative": "two.sided"}, exact, is_main=False, part=row)
        test = shapes.independence(pair, pearson, own.options["correction"])
        yield test._replace(is_main=False, part=row)


def _of_prop_test(own: Facet, counts: Counts) -> Iterator[Facet]:
    limits = _picked(own.numbers, "", conf_int="conf.int")
    options = {name: own.options[name] for name in ("conf_level", "alternative")}
    suffix = "cc" if own.options.get("correct") else ""
    if own.kind == "binomial":
        yield Facet("proportion", counts, options | {"method": "clopper-pearson"}, limits)
    elif own.kind == "fit":
        yield Facet("proportion", counts, options | {"method": f"wilson{suffix}"}, limits)
    else:
        yield Facet("difference", counts, options | {"method": f"wald{suffix}"}, limits)


def _of_mcnemar_exact(own: Facet, counts: Counts) -> Iterator[Facet]:
    options, p_value = {"p": 0.5, "alternative": "two.sided"}, own.numbers["p.value"]
    yield Facet("binomial", Counts.of(counts.cells[1:3]), options, {"p.value": p_value})


def _of_assocstats(own: Facet, counts: Counts) -> Iterator[Facet]:
    if tests := own.numbers.get("chisq_tests"):
        for name, figures in (("G", tests[0::2]), ("Pearson", tests[1::2])):
            numbers = dict(
                zip(("statistic", "parameter", "p.value"), ([x] for x in figures), strict=True)
            )
            yield shapes.independence(counts, numbers, False, statistic=name)


def _of_cross_table(own: Facet, counts: Counts) -> Iterator[Facet]:
    names = {"statistic": "statistic", "p_value": "p.value"}
    for part, correct in (("", False), (".corr", True)):
        yield shapes.independence(counts, _picked(own.numbers, f"chisq{part}$", **names), correct)
        numbers = _picked(own.numbers, f"mcnemar{part}$", **names)
        yield Facet("mcnemar", counts, {"exact": False, "correct": correct}, numbers)
    for part, side in (("ts", "two.sided"), ("tl", "less"), ("gt", "greater")):
        numbers = _picked(own.numbers, f"fisher.{part}$", p_value="p.value", estimate="estimate")
        yield Facet("fisher", counts, {"alternative": side, "estimator": "conditional"}, numbers)


_PARTS: dict[str, Callable[[Facet, Counts], Iterator[Facet]]] = {
    "epi_2by2": _of_epi_2by2,
    "oddsratio": _of_epitools,
    "riskratio": _of_epitools,
    "prop_test": _of_prop_test,
    "binom_test": _of_prop_test,
    "mcnemar_exact": _of_mcnemar_exact,
    "assocstats": _of_assocstats,
    "CrossTable": _of_cross_table,
}


def further_facets(function: str, own: Facet) -> list[Facet]:
    """The parts of one of R's calls that SciPy or statsmodels can give."""
    parts = _PARTS.get(function) or _PARTS.get(own.kind)
    if parts is None or not isinstance(own.data, Counts) or own.data.is_withheld:
        return []
    return [facet for facet in parts(own, own.data) if any(facet.numbers.values())]
