"""R scripts whose calls have the names, labels and long argument texts that real ones have.

R copies such things into its results, often by accident. None of them may make `check` differ.
"""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.random import Generator

from parity.families import labels, pick
from rcompat._calls.literals import r_string, r_vector


def _texts(rng: Generator, count: int) -> str:
    return r_vector(map(r_string, labels(rng, count)))


def _numbers(rng: Generator, count: int, low: int = 2, high: int = 40) -> str:
    return f"c({', '.join(map(str, rng.integers(low, high, count)))})"


def _vector(rng: Generator, count: int, low: int = 2, high: int = 40) -> str:
    bare = _numbers(rng, count, low, high)
    named = f"setNames({bare}, {_texts(rng, count)})"
    return pick(rng, bare, named, named, f"as.table({named})", f"as.integer({bare})")


def _table(rng: Generator, *shape: int, frames: bool = False) -> str:
    axes = [pick(rng, "NULL", _texts(rng, extent), _texts(rng, extent)) for extent in shape]
    titles = pick(rng, ["", "", ""], ["exposure = ", "", ""], ["a = ", "`the outcome` = ", "s = "])
    dimnames = ", ".join(title + axis for title, axis in zip(titles, axes, strict=False))
    cells = _numbers(rng, int(np.prod(shape)))
    array = f"array({cells}, c{shape}, list({dimnames}))"
    forms = [array, array, f"as.table({array})", f"xtabs(Freq ~ ., as.data.frame.table({array}))"]
    return pick(rng, *forms, *([f"as.data.frame({array})"] if frames else []))


def _subjects(rng: Generator, levels: int) -> str:
    values = pick(rng, _texts(rng, levels), f"1:{levels}", f"factor({_texts(rng, levels)})")
    column = f"rep({values}, length.out = 60)[c({', '.join(map(str, rng.permutation(60) + 1))})]"
    return pick(rng, column, f"setNames({column}, 1:60)", f"structure({column}, label = 'Arm')")


def _one(rng: Generator, value: float) -> str:
    return pick(rng, str(value), f"c(first = {value})")


def _side(rng: Generator) -> str:
    return r_string(pick(rng, "two.sided", "less", "greater"))


# For each function, the text of random arguments.
CALLS: dict[str, Callable[[Generator], str]] = {
    "chisq.test": lambda rng: pick(
        rng,
        _table(rng, 2, pick(rng, 2, 3), frames=True),
        _vector(rng, 3),
        f"{_vector(rng, 2)}, p = c(a = 0.25, b = 0.75)",
        f"{_subjects(rng, 2)}, {_subjects(rng, 3)}",
    ),
    "fisher.test": lambda rng: pick(
        rng,
        f"{_table(rng, 2, 2, frames=True)}, alternative = {_side(rng)}, or = {_one(rng, 2)}",
        f"{_table(rng, 2, 2)}, conf.level = {_one(rng, 0.9)}",
        _table(rng, 2, 3),
        f"{_subjects(rng, 2)}, {_subjects(rng, 2)}",
    ),
    "mcnemar.test": lambda rng: _table(rng, *pick(rng, (2, 2), (3, 3))),
    "mantelhaen.test": lambda rng: f"{_table(rng, 2, 2, 3)}, exact = {pick(rng, 'TRUE', 'FALSE')}",
    "binom.test": lambda rng: pick(
        rng,
        f"{_one(rng, 7)}, {_one(rng, 20)}, {_one(rng, 0.3)}, {_side(rng)}",
        _vector(rng, 2),
    ),
    "prop.test": lambda rng: pick(
        rng,
        f"{_one(rng, 7)}, {_one(rng, 20)}, {_one(rng, 0.3)}",
        f"{_vector(rng, 2)}, {_vector(rng, 2, 40, 90)}, alternative = {_side(rng)}",
        _table(rng, 3, 2),
    ),
    "prop.trend.test": lambda rng: f"{_vector(rng, 3)}, {_vector(rng, 3, 40, 90)}",
    "pairwise.prop.test": lambda rng: f"{_vector(rng, 3)}, {_vector(rng, 3, 40, 90)}",
    "poisson.test": lambda rng: pick(
        rng, f"{_one(rng, 7)}, {_one(rng, 3)}", f"{_vector(rng, 2)}, {_vector(rng, 2)}"
    ),
    "p.adjust": lambda rng: f"{pick(rng, _vector(rng, 4), _table(rng, 2, 2))} / 100",
    "epiR::epi.2by2": lambda rng: f"as.table({_table(rng, 2, 2)})",
    "epitools::riskratio": lambda rng: _table(rng, pick(rng, 2, 3), 2),
    "epitools::oddsratio": lambda rng: f"{_table(rng, 2, 2)}, method = 'wald'",
    "vcd::assocstats": lambda rng: _table(rng, 2, 3),
    "vcd::woolf_test": lambda rng: _table(rng, 2, 2, 3),
    "DescTools::GTest": lambda rng: pick(rng, _table(rng, 2, 3), _vector(rng, 3)),
    "DescTools::BreslowDayTest": lambda rng: _table(rng, 2, 2, 3),
    "exact2x2::mcnemar.exact": lambda rng: _table(rng, 2, 2),
    "gmodels::CrossTable": lambda rng: f"{_table(rng, 2, 2)}, chisq = TRUE, fisher = TRUE",
}


def statements(seed: int, each: int, packages: list[str]) -> Iterator[str]:
    """Some calls of each function of R's own or of these packages. Each is on one line."""
    rng = np.random.default_rng(seed)
    for function, arguments in CALLS.items():
        if "::" not in function or function.partition("::")[0] in packages:
            yield from (f"try({function}({arguments(rng)}))" for _ in range(each))
