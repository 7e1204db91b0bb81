"""What a port's call of rcompat stands for: one call of R's, or with a batch a loop of them."""

from collections.abc import Callable, Iterator
from types import SimpleNamespace
from typing import Any

import numpy as np

from rcompat._calls import Call
from rcompat._results.htest import HTest
from rcompat._tables import new_table
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.counts import Counts
from rcompat._validation.answers.description import describe
from rcompat._validation.answers.figures import OF_TESTS, answer_of_test, figures_of
from rcompat._validation.answers.samples import floats
from rcompat._validation.answers.statistic import Facet, Numbers, numbers_of
from rcompat._validation.counterparts import shapes
from rcompat._validation.counterparts.of_rcompat import own_facets

_Facets = Iterator[tuple[Facet, ...]]


def _numbers(result: Any) -> Numbers:
    is_test = isinstance(result, HTest)
    return figures_of(answer_of_test(result) if is_test else Answer(dict(describe(result))))


def _each(call: Call, numbers: Numbers) -> _Facets:
    return ((facet,) for facet in own_facets(call, numbers))


def _of_association_table(call: Call, numbers: Numbers) -> _Facets:
    """Each row stands for a pass of a loop in R, with whichever of its figures R worked out."""
    given: dict[str, Any] = call.arguments
    level = {"conf_level": given["conf_level"], "alternative": "two.sided"}
    of_odds = given["method"] == "case.control"

    def measure(name: str, row: int) -> Numbers:
        estimate, *limits = (numbers[name + end][row] for end in ("", "_low", "_high"))
        return numbers_of(estimate=estimate, conf_int=limits)

    for row, cells in enumerate(np.asarray(given["data"]._stored("cells"))):
        strata = cells.reshape(2, 2, -1)
        counts = Counts.of(strata.sum(axis=2))
        kind = "odds ratio" if of_odds else "risk ratio"
        facets = [
            Facet(kind, counts, level | {"estimator": "wald"}, measure("ratio", row)),
            Facet("fisher", counts, level, numbers_of(p_value=numbers["p_value"][row])),
        ]
        if not of_odds:
            options = level | {"method": given["difference"]}
            facets.append(Facet("difference", counts, options, measure("difference", row)))
        if given["by"]:
            kind = "mantelhaen" if of_odds else "pooled risk ratio"
            facets.append(Facet(kind, Counts.of(strata), level, measure("ratio_adjusted", row)))
        yield tuple(facets)
    if given["p_adjust"]:
        yield (shapes.adjustment(numbers["p_value"], numbers["p_adjusted"], given["p_adjust"]),)


def _of_batch(function: str, frame: Any, given: dict[str, Any]) -> _Facets:
    cells = np.column_stack(np.broadcast_arrays(*(floats(given.pop(name)) for name in "abcd")))
    options = {name: value for name, value in given.items() if np.isscalar(value)}
    columns = {name: frame[name].tolist() for name in frame.columns}
    for row, table in enumerate(cells.reshape(-1, 2, 2)):
        numbers = {name: [columns[name][row]] for name in OF_TESTS if name in columns}
        if "conf.low" in columns:
            numbers |= numbers_of(conf_int=[columns["conf.low"][row], columns["conf.high"][row]])
        yield from _each(Call(function, options | {"x": new_table(table)}), numbers)


def statistics(function: str, result: Any, given: Callable[[], SimpleNamespace]) -> _Facets:
    """`given` gives the arguments, for a result that does not know its call."""
    if function.startswith("batch."):
        yield from _of_batch(function.removeprefix("batch."), result, vars(given()))
    elif function == "association_table":
        yield from _of_association_table(result._call, _numbers(result))
    elif isinstance(call := getattr(result, "_call", None), Call):
        yield from _each(call, _numbers(result))
    else:
        arguments = {name: x for name, x in vars(given()).items() if name != "made"}
        yield from _each(Call(function, arguments), _numbers(result))
