"""Columns of numbers that label the rows, such as doses, years and codes, and pass for counts."""

import math
from collections import Counter
from itertools import pairwise

import numpy as np

from rcompat._adapters import sheets
from rcompat._arguments import shown
from rcompat._input.doubts import vocabulary as known
from rcompat._input.doubts.orientation import are_opposites, role_of
from rcompat._input.doubts.totals import is_series
from rcompat._input.doubts.vocabulary import words_of
from rcompat._numerics.arrays import Floats
from rcompat._tables import Table, labels_of, titles_of, values_of

# Values alone raise a doubt if counts would show their pattern by chance less often than this.
_RARE = 0.004


def _named_as_variable(headers: list[str]) -> int | None:
    """The column with a header such as `dose (mg)`, whose words the other headers don't share."""
    words = [set(words_of(header.partition("(")[0].removesuffix("_0"))) for header in headers]
    uses = Counter(word for entry in words for word in entry)
    named = [
        place
        for place, entry in enumerate(words)
        if (found := known.VARIABLES.found_in(tuple(entry)))
        and entry == found | known.QUALIFIERS.found_in(tuple(entry))
        and all(uses[word] == 1 for word in found)
    ]
    # In a table whose columns are age, sex and dose, they are levels.
    return named[0] if 0 < len(named) <= len(headers) / 2 else None


def _stands_apart(first: str, others: list[str]) -> bool:
    """Whether the other headers are a full set of levels, to which the first does not belong."""
    words = words_of(first)
    if any(char.isdigit() for char in first) or known.THIRD_ANSWERS.found_in(words):
        return False
    if all(map(sheets.is_written_number, others)):
        return words not in known.NO and words not in known.CONTROLS and words != ("zero",)
    # An outcome beside two outcomes, as in dead, ill and well, is a third level.
    role = role_of(tuple(others))
    is_kin = role is not None and role == role_of((first, first))
    is_kin = is_kin or (role == "outcome" and words in known.NON_CASES)
    return are_opposites(tuple(others)) and not is_kin


def _chance_of_pattern(column: list[float], rest: Floats) -> float:
    """About how often distinct counts of the size of the `rest` would be as regular as these."""
    levels, n = sorted(column), len(column)
    size = max(float(np.median(rest)), levels[-1]) + 1
    # Counts that are all multiples of 5 or 10, as in a textbook, show patterns more easily.
    unit = next(step for step in (100, 10, 5, 1) if step == 1 or (rest % step == 0).mean() > 0.7)
    orders = 2 if column in (levels, levels[::-1]) else math.factorial(min(n, 20))
    chance = 1.0
    if levels[0] >= 1900 and levels[-1] <= 2100 and not 1000 < np.median(rest) < 4000:
        return 0.0
    steps = {round(after - before, 9) for before, after in pairwise(levels)}
    if steps == {1} and levels[0] <= 1:
        chance = 2 * orders * (1 / size) ** n
    elif n > 2 and (len(steps) == 1 or _is_geometric(levels)):
        # Counts may lie close together, so the room for a coincidence is their own spread.
        spread = max(levels[-1] - levels[0], 2 * math.sqrt(levels[-1])) / unit + 1
        chance = orders / 4 * spread ** (2 - n) / n
    for step in (100, 10, 5):
        if step > unit and all(level % step == 0 for level in levels):
            ascending = math.factorial(min(n, 20)) if column == levels else 1
            return chance * (unit / step) ** n / ascending * (0.3 if levels[0] == 0 else 1)
    return chance


def _is_geometric(levels: list[float]) -> bool:
    """Whether levels, after any 0, double or grow by another constant factor, as doses do."""
    positive = [level for level in levels if level > 0]
    ratios = {round(after / before, 9) for before, after in pairwise(positive)}
    return len(positive) > 2 and len(ratios) == 1


def _place_of_labels(table: Table) -> int | None:
    rows, labels = labels_of(table)
    headers = [header or "" for header in labels or ()]
    if len(headers) < 2 or len(table) < 2:
        return None
    if (place := _named_as_variable(headers)) is not None:
        return place
    first, *others = headers
    column = values_of(table)[:, 0].tolist()
    # Filtering a pandas frame leaves its old row numbers as labels.
    if rows and not all((label or "").isdecimal() for label in rows):
        return None
    if len(set(column)) < len(column) or (rows and titles_of(table)):
        return None
    # After crosstab and reset_index, the columns keep their title and the labels are sorted.
    if titles_of(table) and titles_of(table)[1] and not rows and column == sorted(column):
        return 0
    if sheets.has_no_header(first) and not all(map(sheets.has_no_header, others)):
        return 0
    if len(others) == 1:
        return 0 if others[0].casefold() in ("count", "freq", "frequency", "len", "size") else None
    if _stands_apart(first, others):
        return 0
    if is_series(tuple(headers)):
        return None
    limit = 0.1 if words_of(first) in known.VARIABLES_OR_LEVELS else _RARE
    return 0 if _chance_of_pattern(column, values_of(table)[:, 1:]) < limit else None


def _labels_come_last(table: Table) -> bool:
    """A third level often follows a pair, so here the headers and the values must both tell."""
    rows, headers = labels_of(table)
    if rows or not headers or len(headers) < 3 or len(table) < 2:
        return False
    *others, last = (header or "" for header in headers)
    column = values_of(table)[:, -1].tolist()
    if len(set(column)) < len(column) or not _stands_apart(last, others):
        return False
    return _chance_of_pattern(column, values_of(table)[:, :-1]) < 10 * _RARE


def column_of_labels(table: Table, name: str) -> str:
    if (place := -1 if _labels_come_last(table) else _place_of_labels(table)) is None:
        return ""
    header = (labels_of(table)[1] or ())[place]
    column = "first column" if place == 0 else "column"
    return (
        f"the {column} of {name}, {shown(header)}, is numeric and so is "
        "read as counts, but it looks like the rows' labels. If it is, make it the index, or a "
        f"categorical first column; if it holds counts, pass as_table({name})"
    )


def grid_of_labels(table: Table, name: str) -> str:
    """Two first columns that hold each combination of their values once are a long frame's."""
    rows, headers = labels_of(table)
    values = values_of(table)
    if rows is not None or not headers or len(headers) < 3 or len(table) < 4:
        return ""
    for width in range(2, min(len(headers), 5)):
        levels = [len(np.unique(column)) for column in values[:, :width].T]
        is_grid = min(levels) > 1 and math.prod(levels) == len(values)
        # Very small counts fill a grid by chance.
        is_grid = is_grid and values[:, width:].max() > 9
        if is_grid and len(np.unique(values[:, :width], axis=0)) == len(values):
            *terms, count = map(sheets.as_term, headers[: width + 1])
            formula = f"{count} ~ {' + '.join(terms)}"
            return (
                f"the first {width} columns of {name} are read as counts, but they look like "
                f"labels. If they are, make the table with xtabs({formula!r}, data={name})"
            )
    return ""
