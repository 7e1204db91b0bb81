"""CMHtest."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from parity import families
from parity.case import Case, Suite, print_view, python_literal
from parity.families import pick, some
from rcompat import Table, as_table
from rcompat._calls.literals import r_literal

_TYPES = ("cor", "rmeans", "cmeans", "general")
_DOSES = Table({"none": 0, "low": 1, "high": 5})
_LEVELS = {"a": list("pqr"), "b": list("xyz"), "s": list("uvw")}
_FORMULAS = (
    *(("~ .", "x"), ("~ b + a", "x"), ("~ s + b + a", "x")),
    *(("Freq ~ .", "d"), ("Freq ~ b + a", "d"), ("Freq ~ s + b | a", "d"), ("~ b + a | s", "d")),
)


def _scores(rng: Generator, levels: int) -> tuple[object, ...]:
    numbers = (rng.integers(-8, 40, levels) / 4).tolist()
    return "midrank", "midrank", numbers, sorted(numbers), None


def _draw(rng: Generator) -> Case:
    strata = pick(rng, (), (), (), (2,), (2,), (3,), (2, 2))
    shape = (pick(rng, 2, 2, 3, 4), pick(rng, 2, 3, 5), *strata)
    family, counts = families.draw(rng, shape)
    options = some(rng, overall=(True, True, False))
    if rng.random() < 0.6:
        options |= some(rng, rscores=_scores(rng, shape[0]), cscores=_scores(rng, shape[1]))
    if rng.random() < 0.4:
        chosen = [_TYPES[place] for place in rng.permutation(4)[: rng.integers(1, 5)]]
        options["types"] = pick(rng, chosen, chosen, "ALL")
    if rng.random() < 0.15:
        options["details"] = pick(rng, True, False)
    table = families.dressed(rng, counts)
    if strata and rng.random() < 0.15:
        order = rng.permutation(len(shape)).tolist()
        order = sorted(order[:2]) + order[2:]
        table = table.transpose([order.index(axis) for axis in range(len(shape))])
        options["strata"] = [axis + 1 for axis in order[2:]]
    return Case.of(family, "CMHtest", x=table, **options)


def _fixed() -> Iterator[Case]:
    parties = Table([[221, 160, 360, 140], [200, 291, 160, 311], [208, 106, 316, 97]])
    yield Case.of("help page", "CMHtest", x=parties, rscores=None, cscores=None)
    for x in ([[1, 0], [0, 0]], [[2, 0], [0, 0]], [[1, 0], [0, 1]], [[1, 2, 3]]):
        yield Case.of("degenerate", "CMHtest", x=Table(x))
    nearly_100 = Table([[52, 18, 28], [12, 74, 70], [62, 42, 85], [33, 96, 66]])
    yield Case.of("rounds up to 100", "CMHtest", x=nearly_100)
    yield Case.of("a subnormal p-value", "CMHtest", x=Table([[364, 0], [0, 730], [364, 0]]))
    yield Case.of("equal scores", "CMHtest", x=parties, rscores=[2, 2, 2])
    yield Case.of("named scores", "CMHtest", x=parties, rscores=_DOSES, details=True)
    table = as_table(Table(np.arange(1, 28).reshape(3, 3, 3) ** 2 % 17, _LEVELS))
    python = f"x = {python_literal(table)}; d = as_data_frame(x)"
    r = f"x <- {r_literal(table)}; d <- as.data.frame(x)"
    for formula, data in _FORMULAS:
        ours = f"{python}\nres = CMHtest({formula!r}, {data}, overall=True)"
        yield Case(
            "formula", ours, f"{r}\nres <- vcdExtra::CMHtest({formula}, {data}, overall = TRUE)"
        )
    ours = f"{python}\nres = CMHtest('Freq ~ a + b', data=d, subset=d.s != 'u')"
    yield Case(
        "formula", ours, f"{r}\nres <- vcdExtra::CMHtest(Freq ~ a + b, d, subset = s != 'u')"
    )
    yield Case.of("no subjects", "CMHtest", x=Table(np.zeros((2, 2, 2))))
    yield Case.of("strata by title", "CMHtest", x=table, strata="s")


SUITES = [Suite("CMHtest", _draw, _fixed, 0.2, {"digits": print_view(digits=3)})]
