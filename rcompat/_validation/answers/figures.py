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


def main_figures(answer: Answer, digits: int) -> Iterator[tuple[str, str]]:
    """The name and the text of each of the few numbers that one would quote from an answer."""
    fields, figures = answer.fields, figures_of(answer)
    if f"{_SUMMARY}var" in fields:
        columns = (fields[_SUMMARY + part] for part in ("var", "est", "lower", "upper"))
        for name, *values in zip(*columns, strict=True):
            estimate, lower, upper = (_listed([value], digits) for value in values)
            yield name.strip(" *"), f"{estimate} ({lower} to {upper})"
        return
    is_test = "p.value" in figures and set(figures) <= set(OF_TESTS)
    for name in list(figures)[: None if is_test else _MOST_FIELDS]:
        yield name, _listed(figures[name], digits)


def headline(answer: Answer) -> str:
    """The one figure that stands for an answer on a line of the terminal."""
    if answer.error is not None:
        return f"refused: {answer.error}"
    if len(p_values := answer.fields.get("res$p.value", [])) == 1:
        return f"p = {p_values[0]:.4g}"
    measure = answer.fields.get("res$measure", ())
    if len(measure) == 6:  # epitools' matrix, whose first row is the reference
        return "ratio {:.4g} ({:.4g} to {:.4g})".format(*measure[1::2])
    return " ".join(next(main_figures(answer, 4), ())).removeprefix("res ")
