"""The numbers of an answer that a reader looks at, and their names."""

import re
from collections.abc import Iterator
from functools import cache

from rcompat._results.htest import HTest
from rcompat._validation.answers.answer import Answer, Values
from rcompat._validation.answers.description import values_in

# These fields only repeat the data or the arguments, or have a value for each cell.
_ECHO = re.compile(
    r"@|\$(observed|expected|residuals|stdres|null\.value|conf\.level|correction|replicates|digits"
    r"|interp|n\.strata|data|x|t|prop\.\w+|p\.exposed|p\.outcome|Weights|[rc]scores|V|n|m|A\$.*)$"
)
OF_TESTS = ("statistic", "parameter", "p.value", "estimate", "conf.int")
_SUMMARY = "res$massoc.summary$"
_LIMITS = ["lower", "upper"], ["lwr.ci", "upr.ci"]
_MOST_FIELDS, _MOST_VALUES = 4, 6


@cache
def _is_echo(path: str) -> bool:
    return bool(_ECHO.search(path))


def answer_of_test(result: HTest) -> Answer:
    """The figures of a test alone. Its other fields are worked out only when they are read."""
    fields = {f"res${name}": result._stored(name) for name in OF_TESTS if name in result}
    return Answer({path: values_in(x) for path, x in fields.items() if x is not None})


def figures_of(answer: Answer) -> dict[str, Values]:
    """The numeric fields that are results, under their paths less the leading `res$`."""
    return {
        path.removeprefix("res$"): values
        for path, values in answer.fields.items()
        if values and isinstance(values[0], float) and not _is_echo(path)
        # assocstats repeats its data as `table`, but those of CMHtest are its tests.
        if not (path.endswith("$table") and f"{path[:-5]}chisq_tests" in answer.fields)
    }


def name_of(answer: Answer, path: str, cell: int) -> str:
    """One value of a field, in words where it has a name, and otherwise as R would index it."""
    fields = answer.fields
    if path.startswith(_SUMMARY):
        measure, part = fields[f"{_SUMMARY}var"][cell].strip(" *"), path.removeprefix(_SUMMARY)
        return measure if part == "est" else f"the {part} limit of {measure}"
    if path == "res$conf.int":
        return f"the {('lower', 'upper')[cell]} confidence limit"
    if path == "res$estimate" and f"{path}@names" in fields:
        return f"the {fields[f'{path}@names'][cell]}"
    index = f"[{cell + 1}]" if len(fields[path]) > 1 else ""
    if len(shape := fields.get(f"{path}@dim", [])) == 2:
        places = reversed(divmod(cell, int(shape[0])))
        labels = (fields.get(f"{path}@dimnames{axis}") for axis in (1, 2))
        texts = (f'"{x[i]}"' if x else str(i + 1) for x, i in zip(labels, places, strict=True))
        index = f"[{', '.join(texts)}]"
    return path.removeprefix("res") + index or "the result"


def _listed(values: Values, digits: int) -> str:
    texts = [f"{value:.{digits}g}" for value in values[:_MOST_VALUES]]
    return ", ".join(texts if len(values) <= _MOST_VALUES else [*texts, "..."])


def _with_limits(values: Values, digits: int) -> str:
    estimate, lower, upper = (_listed([value], digits) for value in values)
    return estimate if lower == upper == "nan" else f"{estimate} ({lower} to {upper})"


def _by_row(answer: Answer, name: str, values: Values, digits: int) -> Iterator[tuple[str, str]]:
    """A matrix row by row, less the rows of a reference level, which are mostly empty."""
    path = "res" if name == "res" else f"res${name}"
    count = int(answer.fields.get(f"{path}@dim", [1])[0])
    labels = answer.fields.get(f"{path}@dimnames1") or range(1, count + 1)
    has_limits = answer.fields.get(f"{path}@dimnames2", [])[1:] in _LIMITS
    for row, label in zip(range(min(count, _MOST_VALUES)), labels, strict=False):
        cells = values[row::count]
        if count == 1 or 2 * sum(x != x for x in cells) <= len(cells):
            text = _with_limits(cells, digits) if has_limits else _listed(cells, digits)
            yield name if count == 1 else f"{name} [{label}]", text


def main_figures(answer: Answer, digits: int) -> Iterator[tuple[str, str]]:
    """The name and the text of each of the few numbers that one would quote from an answer."""
    fields, figures = answer.fields, figures_of(answer)
    if f"{_SUMMARY}var" in fields:
        columns = (fields[_SUMMARY + part] for part in ("var", "est", "lower", "upper"))
        for name, *values in zip(*columns, strict=True):
            yield name.strip(" *"), _with_limits(values, digits)
        return
    is_test = "p.value" in figures and set(figures) <= set(OF_TESTS)
    for name in list(figures)[: None if is_test else _MOST_FIELDS]:
        yield from _by_row(answer, name, figures[name], digits)


def headline(answer: Answer) -> str:
    """The one figure that stands for an answer on a line of the terminal."""
    if answer.error is not None:
        return f"refused: {answer.error}"
    if len(p_values := answer.fields.get("res$p.value", [])) == 1:
        return f"p = {p_values[0]:.4g}"
    return " ".join(next(main_figures(answer, 4), ())).removeprefix("res ")
