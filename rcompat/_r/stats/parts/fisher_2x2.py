"""fisher.test on a 2×2 table: the p-value, and the odds ratio with its interval."""

from typing import Any

from rcompat import _arguments
from rcompat._numerics.conditional import fisher
from rcompat._results import ConfInt, Number, quirk_message, warn_of_quirks
from rcompat._tables import Table

ROOT_NAMES = ("the odds ratio", "its lower confidence limit", "its upper confidence limit")


def _roots(
    cells: tuple[int, int, int, int], side: int, conf_level: float | None, quirks: bool
) -> tuple[float, ...]:
    """The estimate, and its limits if there is a confidence level."""
    limits = () if conf_level is None else fisher.limits(*cells, conf_level, side, quirks)
    return fisher.estimate(*cells, quirks), *limits


def two_by_two_fields(
    table: Table, or_: float, alternative: str, conf_level: float | None, quirks: bool
) -> dict[str, Any]:
    (a, b), (c, d) = table.tolist()
    cells = int(a), int(b), int(c), int(d)
    side = _arguments.ALTERNATIVES.index(alternative)
    roots = _roots(cells, side, conf_level, quirks)
    if quirks and any(map(fisher.may_be_far_off, roots)):
        warn_of_quirks(
            *map(quirk_message, ROOT_NAMES, roots, _roots(cells, side, conf_level, False))
        )
    return {
        "p.value": fisher.p_value(*cells, or_, side),
        "conf.int": None if conf_level is None else ConfInt(roots[1], roots[2], conf_level),
        "estimate": Number(roots[0], "odds ratio"),
        "null.value": Number(or_, "odds ratio"),
    }
