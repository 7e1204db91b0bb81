"""CrossTable."""

from collections.abc import Iterator
from dataclasses import replace

from numpy.random import Generator

from parity import families
from parity.case import Case, Source, Suite
from parity.families import pick, some
from rcompat import Table

_FLAGS = (
    *("expected", "prop_r", "prop_c", "prop_t", "prop_chisq"),
    *("chisq", "fisher", "mcnemar", "resid", "sresid", "asresid"),
)
_INFERT = {"education": ["0-5yrs", "6-11yrs", "12+ yrs"], "induced": ["0", "1", "2"]}


def _seeded(case: Case, seed: int) -> Case:
    return replace(
        case, python=f"set_seed({seed})\n{case.python}", r=f"set.seed(seed <- {seed})\n{case.r}"
    )


def _draw(rng: Generator) -> Case:
    options = some(rng, format=("SAS", "SPSS", "SPSS"), digits=(0, 1, 2, 3, 4, 8, 10))
    options |= {name: pick(rng, True, False) for name in _FLAGS if rng.random() < 0.4}
    shape = pick(rng, (2, 2), (2, 2), (2, 2), (2, 3), (3, 3), (4, 2), (4, 5), (1, 3), (3, 1))
    if shape[0] != shape[1] and rng.random() < 0.9:
        options.pop("mcnemar", None)
    form = pick(rng, "table", "table", "table", "two vectors", "one vector")
    if form != "one vector" and rng.random() < 0.2:
        options["dnn"] = families.labels(rng, 2)
    if form == "table":
        family, counts = families.draw(rng, shape)
        # Fisher's test of larger tables has its own suite.
        if shape != (2, 2) and counts.sum() > 60:
            options.pop("fisher", None)
        case = Case.of(family, "CrossTable", x=families.dressed(rng, counts), **options)
        if options.get("chisq") and family == "small":
            options |= {"x": Table(counts), "simulate_p_value": True, "B": 50}
            return _seeded(Case.of("simulated", "CrossTable", **options), int(rng.integers(1000)))
        return case
    x, y = families.observations(rng, shape)
    options |= some(rng, missing_include=(True, False, False), max_width=(1, 2, 3))
    return Case.of(form, "CrossTable", x=x, **{"y": y} if form == "two vectors" else {}, **options)


def _fixed() -> Iterator[Case]:
    infert = Table([[4, 2, 6], [78, 27, 15], [61, 39, 16]], _INFERT)
    for style in ("SAS", "SPSS"):
        yield Case.of("help page", "CrossTable", x=infert, expected=True, format=style)
        yield Case.of("past 32 bits", "CrossTable", x=Table([[3e9, 5], [7, 2e9]]), format=style)
    for counts in ([[0, 0], [0, 0]], [[0, 3], [0, 4]], [[7]], [[1, 0], [0, 1]]):
        yield Case.of("degenerate", "CrossTable", x=Table(counts), **dict.fromkeys(_FLAGS, True))
    for r in ("table(c(2, 1, 2))", "c(2, 1, 2)"):
        x = Source("table([2, 1, 2])", r)
        yield Case.of("one-way table", "CrossTable", x=x)
    unused = Source(
        "factor(list('abab'), list('cba'))", "factor(c('a', 'b', 'a', 'b'), c('c', 'b', 'a'))"
    )
    yield Case.of("an unused level", "CrossTable", x=unused, y=[1, 1, None, 2])


SUITES = [Suite("CrossTable", _draw, _fixed, 0.2)]
