"""R's pairwise.prop.test."""

import math

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, data_label, r_function
from rcompat._input.doubts.pairing import pair_vectors
from rcompat._input.shapes import groups as reading
from rcompat._input.shapes.groups import Groups
from rcompat._numerics import multiplicity
from rcompat._numerics.arrays import Floats
from rcompat._numerics.large_sample import proportions
from rcompat._r.stats.p_adjust import METHODS
from rcompat._r.stats.prop_test import warn_of_small_counts
from rcompat._results import quirk_message, warn_of_quirks
from rcompat._results.pairwise import PairwiseHTest
from rcompat._tables import Table, new_table
from rcompat._text.numbers import NA
from rcompat._types import (
    Adjustment,
    Alternative,
    Numbers,
    TableLike,
)
from rcompat._warnings import InputWarning, warn

_MOST_GROUPS = 3000


def _read_groups(counts: Table, n: object) -> Groups:
    groups = (reading.groups_of_table if counts.ndim > 1 else reading.groups_of_vectors)(counts, n)
    reading.require_trials(groups)
    if not 2 <= len(groups.x) <= _MOST_GROUPS:
        raise ValueError(f"x must have from 2 to {_MOST_GROUPS:,} groups, not {len(groups.x):,}")
    return groups


def _erfc(values: Floats) -> Floats:
    """SciPy's is faster, but takes so long to import that only many values repay it."""
    if len(values) <= 1000:
        return np.array([math.erfc(value) for value in values.tolist()])
    from scipy.special import erfc

    return np.asarray(erfc(values))


@np.errstate(all="ignore")
def _compared(
    groups: Groups, alternative: str, correct: bool, misread: bool
) -> tuple[Floats, Floats]:
    """The p-value of each group against each earlier one, by rows, and the expected counts.

    If x is a one-way table, R `misread`s each pair of successes as the successes and failures of
    one group, tests those against one half, and never looks at n.
    """
    pairs = np.array(np.tril_indices(len(groups.x), -1))
    x, n = groups.x[pairs], groups.n[pairs]
    if misread:
        x, n = x[:1], x.sum(axis=0, keepdims=True)
        excess, yates = x[0] / n[0] - 0.5, np.minimum(0.5, np.abs(x[0] - n[0] / 2))
    else:
        excess, yates = x[0] / n[0] - x[1] / n[1], proportions.yates_of_two(x, n)
    p = 0.5 if misread else x.sum(axis=0) / n.sum(axis=0)
    terms, expected = proportions.pearson_terms(x, n, p, yates if correct else 0.0)
    root = np.sqrt(terms.sum(axis=0) / 2)
    if alternative == "two.sided":
        return _erfc(root), expected
    return _erfc(np.sign(excess if alternative == "greater" else -excess) * root) / 2, expected


def _triangle(p_values: Floats, groups: Groups) -> Table:
    size = len(groups.x) - 1
    labels = groups.labels or tuple(map(str, range(1, size + 2)))
    cells = np.full((size, size), NA)
    cells[np.tril_indices(size)] = p_values
    return new_table(cells, (labels[1:], labels[:-1]))


@r_function("stats::pairwise.prop.test")
def pairwise_prop_test(
    x: TableLike,
    n: Numbers | None = None,
    p_adjust_method: Adjustment = "holm",
    *,
    alternative: Alternative = "two.sided",
    conf_level: float = 0.95,
    correct: bool = True,
    data_name: str | None = None,
    quirks: bool = True,
) -> PairwiseHTest:
    """R's `pairwise.prop.test`: `prop_test` on every pair of groups, adjusted for their number.

    Args:
        x: The successes in each group; or a table with 2 columns, successes and failures.
        n: The trials in each group, unless `x` is such a table.
        p_adjust_method: A method of `p_adjust`.
        alternative: "two.sided"; or "less" or "greater", of the later group against the earlier.
        conf_level: Accepted as in R, where it changes nothing.
        correct: Apply Yates's continuity correction.
        data_name: The text after `data:`. By default, the source text of the arguments.
        quirks: If `x` is a one-way table from `table` or `xtabs`, R ignores `n` and compares
            the successes alone. True gives those p-values, False the right ones.

    Returns:
        The table `p_value`, with a cell for each pair, and `p_adjust_method`, `method` and
        `data_name`.

    Examples:
        >>> res = pairwise_prop_test([15, 25, 40], [100, 100, 100])
        >>> round(res.p_value["3", "2"], 3)
        0.069

    References:
        Yates (1934), Supplement to the Journal of the Royal Statistical Society 1, 217–235.
        Holm (1979), Scandinavian Journal of Statistics 6, 65–70.
    """
    texts = argument_texts(pairwise_prop_test, "x", "n")
    method = _arguments.choice(p_adjust_method, "p_adjust_method", METHODS)
    alternative = _arguments.choice(alternative, "alternative", _arguments.ALTERNATIVES)
    correct, quirks = _arguments.flag(correct, "correct"), _arguments.flag(quirks, "quirks")
    if _arguments.level(conf_level) != 0.95:
        warn(InputWarning, "conf_level is ignored, as in R: pairwise comparisons have no interval")
    counts = reading.read_incomplete_counts(x, "x")
    groups = _read_groups(counts, n)
    pair_vectors(x, n, "n", groups.trials)
    # With two groups that have no successes, R's misreading ends in an error instead.
    misread = quirks and reading.is_one_way_table(counts) and bool((groups.x == 0).sum() < 2)
    raw, expected = _compared(groups, alternative, correct, misread)
    warn_of_small_counts(expected)
    p_values = multiplicity.adjusted(raw, method)
    if misread:
        right = multiplicity.adjusted(_compared(groups, alternative, correct, False)[0], method)
        warn(
            InputWarning, "n is ignored, as in R, because x is a table: pass quirks=False to use it"
        )
        warn_of_quirks(quirk_message("the p-value of pair", p_values, right))
    fields = {
        "method": "Pairwise comparison of proportions",
        "data.name": data_label(data_name, (groups.text(*texts),), False),
        "p.value": _triangle(p_values, groups),
        "p.adjust.method": method,
    }
    options = {"p_adjust_method": method, "alternative": alternative, "correct": correct}
    return PairwiseHTest(
        fields, Call("pairwise_prop_test", groups.data | options | {"quirks": quirks})
    )
