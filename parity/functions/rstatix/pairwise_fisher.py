"""pairwise_fisher_test."""

from collections.abc import Iterator

from numpy.random import Generator

from parity import families
from parity.case import Case, Suite
from parity.families import pick, some
from rcompat import Table, p_adjust_methods


def _draw(rng: Generator) -> Case:
    shape = (pick(rng, 2, 3, 3, 4), 2)
    family, counts = families.draw(rng, pick(rng, shape, shape[::-1]))
    options = some(rng, p_adjust_method=(*p_adjust_methods, "bonf"), detailed=(True, False))
    if rng.random() < 0.3:
        options |= some(
            rng,
            alternative=("less", "greater", "g"),
            conf_level=(0.9, 0.99),
            conf_int=(True, False),
            or_=(0.5, 2),
        )
    return Case.of(family, "pairwise_fisher_test", xtab=families.dressed(rng, counts), **options)


def _fixed() -> Iterator[Case]:
    classes = {"Survived": ["No", "Yes"], "Class": ["1st", "2nd", "3rd", "Crew"]}
    titanic = Table([[122, 167, 528, 673], [203, 118, 178, 212]], classes)
    smokers = Table([[50, 100, 139, 80], [56, 13, 17, 22]])
    for xtab in (titanic, smokers):
        yield Case.of("help page", "pairwise_fisher_test", xtab=xtab)
    for rows in ([[0, 0], [0, 0]], [[0, 0], [3, 0], [1, 4]], [[1, 2]], [[1, 2, 3]] * 3):
        yield Case.of("degenerate", "pairwise_fisher_test", xtab=Table(rows), detailed=True)
    on_a_step = Table([[39, 16], [69, 88], [94, 51]])
    yield Case.of("stars before rounding", "pairwise_fisher_test", xtab=on_a_step)
    twice = Table([[12, 5], [7, 9], [30, 1]], [["a", "a", "b"], None])
    yield Case.of("a repeated label", "pairwise_fisher_test", xtab=twice)


SUITES = [Suite("pairwise_fisher_test", _draw, _fixed, 0.1, printed=False)]
