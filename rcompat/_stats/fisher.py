"""R's fisher.test."""

from collections.abc import Mapping, Sequence
from typing import Any

from rcompat import _options
from rcompat._numerics import fisher
from rcompat._rcode.call import Call
from rcompat._results.htest import HTest
from rcompat._results.quirks import quirk_message, warn_of_quirks
from rcompat._results.source_text import argument_texts
from rcompat._results.values import ConfInt, Number
from rcompat._stats.naming import data_label
from rcompat._tables.counts import rounded_counts, shape_text
from rcompat._tables.pairs import read_table_or_pair
from rcompat._tables.table import Table
from rcompat._warnings import InputWarning, RWarning, warn

_METHOD = "Fisher's Exact Test for Count Data"
_ROOTS = ("the odds ratio", "its lower confidence limit", "its upper confidence limit")


def _roots(
    cells: tuple[int, int, int, int], side: int, conf_level: float | None, quirks: bool
) -> tuple[float, ...]:
    """The estimate, and its limits if there is a confidence level."""
    limits = () if conf_level is None else fisher.limits(*cells, conf_level, side, quirks)
    return fisher.estimate(*cells, quirks), *limits


def _two_by_two(
    table: Table, or_: float, alternative: str, conf_level: float | None, quirks: bool
) -> dict[str, Any]:
    (a, b), (c, d) = table.tolist()
    cells = int(a), int(b), int(c), int(d)
    side = _options.ALTERNATIVES.index(alternative)
    roots = _roots(cells, side, conf_level, quirks)
    if quirks and any(map(fisher.may_be_far_off, roots)):
        warn_of_quirks(*map(quirk_message, _ROOTS, roots, _roots(cells, side, conf_level, False)))
    return {
        "p.value": fisher.p_value(*cells, or_, side),
        "conf.int": None if conf_level is None else ConfInt(roots[1], roots[2], conf_level),
        "estimate": Number(roots[0], "odds ratio"),
        "null.value": Number(or_, "odds ratio"),
    }


def fisher_test(
    x: object,
    y: object = None,
    workspace: float = 200000,
    hybrid: bool = False,
    hybridPars: Sequence[float] | Mapping[str, float] = (5, 80, 1),
    control: Mapping[str, float] | None = None,
    or_: float = 1,
    alternative: str = "two.sided",
    conf_int: bool = True,
    conf_level: float = 0.95,
    simulate_p_value: bool = False,
    B: float = 2000,
    *,
    data_name: str | None = None,
    quirks: bool = True,
) -> HTest:
    """R's `fisher.test`: the exact test of independence, given the margins.

    Args:
        x: A two-way table of counts; or, with `y`, one observation for each subject.
        y: A second vector of observations, to cross-tabulate with `x`.
        workspace: For tables larger than 2×2.
        hybrid: For tables larger than 2×2.
        hybridPars: For tables larger than 2×2.
        control: For tables larger than 2×2.
        or_: The odds ratio under the null hypothesis, for a 2×2 table.
        alternative: "two.sided", "less" or "greater", for a 2×2 table.
        conf_int: Give a confidence interval for the odds ratio of a 2×2 table.
        conf_level: Its level.
        simulate_p_value: For tables larger than 2×2.
        B: The number of random tables.
        data_name: The text after `data:`. By default, the source text of the arguments.
        quirks: True gives R's estimate and limits, which are roots found to about four digits.
            False gives the true roots.

    Examples:
        >>> round(fisher_test([[5, 2], [30, 23]]).estimate, 6)
        1.897126

    References:
        Fisher (1935), Journal of the Royal Statistical Society 98, 39–82. Cornfield (1956),
        Proceedings of the Third Berkeley Symposium 4, 135–148.
    """
    texts = argument_texts(fisher_test, "x", "y")
    or_ = _options.number(or_, "or_", 0)
    alternative = _options.choice(alternative, "alternative", _options.ALTERNATIVES)
    conf_int = _options.flag(conf_int, "conf_int")
    conf_level = _options.level(conf_level)
    quirks = _options.flag(quirks, "quirks")
    table, paired = read_table_or_pair(x, y, keep_unused=True)
    if table.ndim != 2 or min(table.shape) < 2:
        raise ValueError(
            f"x must be a table of at least 2 rows and 2 columns, or a vector with y given, "
            f"not {shape_text(table)}"
        )
    if table.shape != (2, 2):
        raise NotImplementedError(f"x must be a 2x2 table, not {shape_text(table)}")
    if _options.flag(hybrid, "hybrid"):
        warn(RWarning, "'hybrid' is ignored for a 2 x 2 table")
    if _options.flag(simulate_p_value, "simulate_p_value"):
        warn(InputWarning, "simulate_p_value is ignored for a 2x2 table, as in R: p is exact")
    counts = rounded_counts(table, "x")
    fields = _two_by_two(counts, or_, alternative, conf_level if conf_int else None, quirks)
    fields["alternative"], fields["method"] = alternative, _METHOD
    fields["data.name"] = data_label(data_name, texts, paired)
    arguments = {
        "x": table,
        "or_": or_,
        "alternative": alternative,
        "conf_int": conf_int,
        "conf_level": conf_level,
        "quirks": quirks,
    }
    return HTest(fields, Call("fisher_test", arguments))
