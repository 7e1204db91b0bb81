"""R's tests on vectors, and its models, from the summaries that capture/r/summaries.R makes."""

from typing import Any

from rcompat._validation.answers.r_values import RValue, unserialise
from rcompat._validation.answers.samples import Sample, Samples
from rcompat._validation.answers.statistic import Facet, Numbers, of_model

_KINDS = {"t.test": "t", "wilcox.test": "wilcoxon", "kruskal.test": "kruskal"}
_KINDS |= {"shapiro.test": "shapiro", "cor.test": "correlation"}


def _samples(listed: RValue) -> list[Sample]:
    pairs = (entry.cells for entry in listed.cells)
    return [Sample(str(label.cells[0]), *x.values()).guarded() for label, x in pairs]


def _entries(listed: RValue) -> dict[str, list[Any]]:
    pairs = zip(listed.attribute("names"), listed.cells, strict=True)
    return {name: entry.values() for name, entry in pairs if len(entry.cells)}


def _test(kind: str, data: Samples, numbers: Numbers, given: dict[str, Any]) -> Facet:
    """R's name of its method tells which options it took."""
    method = given.pop("method")
    options = given | {"omits_gaps": True}
    if kind in ("t", "wilcoxon") and len(data.groups) == 2:
        options["paired"] = data.differences is not None
    if kind == "t" and options.get("paired") is False:
        options |= {"var_equal": "Welch" not in method, "trim": 0}
    if kind == "wilcoxon":
        options |= {"exact": "exact" in method, "zeros": "wilcox"}
        options |= {} if options["exact"] else {"correct": "continuity" in method}
    if kind == "correlation":
        options["method"] = method.partition("'")[0].lower()
    return Facet(kind, data, options, numbers)


def _about_zero(test: Facet) -> tuple[Facet, ...]:
    """A port may subtract the value that is tested, and SciPy's wilcoxon leaves it no choice."""
    assert isinstance(test.data, Samples)
    (sample, *others), mu = test.data.tested, test.options.get("mu")
    if others or not mu:
        return ()
    data = Samples((sample._replace(mean=sample.mean - mu).guarded(),))
    numbers = {name: x for name, x in test.numbers.items() if name not in ("estimate", "conf.int")}
    return (Facet(test.kind, data, test.options | {"mu": 0.0}, numbers),)


def followed(function: str, body: bytes) -> tuple[Facet, ...]:
    """There is none if R could not summarise the call, as for a model of several responses."""
    if not (parts := unserialise(body).cells):
        return ()
    groups, differences, numbers = _samples(parts[0]), _samples(parts[1]), _entries(parts[2])
    options = {name: values[0] for name, values in _entries(parts[3]).items()}
    if function in _KINDS:
        test = _test(_KINDS[function], Samples(tuple(groups), *differences), numbers, options)
        return test, *_about_zero(test)
    family, use_t = options["family"], bool(options.pop("use_t"))
    options |= {"family": family.removeprefix("quasi"), "covariance": "nonrobust"}
    order_by = numbers["coefficients"]
    if function == "confint":
        return (of_model("limits", groups, order_by, options, {"conf.int": numbers["conf.int"]}),)
    options |= {"use_t": use_t, "estimates_dispersion": use_t}
    return (of_model("model", groups, order_by, options, numbers),)
