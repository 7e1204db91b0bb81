"""Suites that check what quirks=False gives, against the routes that define it in R."""

from dataclasses import replace

from numpy.random import Generator

from parity.case import Case, Suite
from rcompat._validation.rules.register import QUIRKS_OFF, route_of

# The releases of epiR that come with the two Rs.
_RELEASES = "", "2.0.57", "2.0.91"


def has_twin(suite: Suite) -> bool:
    """Only a function's main suite has one, or each main suite of a release of epiR."""
    if suite.name and not suite.release:
        return False
    return suite.release in _RELEASES and route_of(suite.function, QUIRKS_OFF.key) is not None


def twin(suite: Suite) -> Suite:
    """The suite with quirks=False in each random case. R's side stays as it is."""

    def draw(rng: Generator) -> Case:
        case = suite.draw(rng)
        return replace(case, python=case.python.removesuffix(")") + ", quirks=False)")

    name = f"{suite.title}_no_quirks"
    return replace(suite, draw=draw, fixed=tuple, weight=0.1, views={}, name=name)
