"""The order that labels have by their meaning, and orders that came about by accident."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any

from rcompat._adapters import sheets
from rcompat._adapters.collation import level_order
from rcompat._adapters.labels import Labels
from rcompat._adapters.libraries import library_of
from rcompat._input.doubts.orientation import distinct_parts
from rcompat._input.doubts.vocabulary import CYCLES, SCALES, Words, words_of

# A comma before three digits separates thousands, and any other is a decimal mark.
_THOUSANDS = re.compile(r"(?<=\d),(?=\d{3}(?!\d))")
_NUMBER = re.compile(r"(?:(?<![\w.])-)?(?:\d+(?:[.,]\d+)?|(?<!\w)\.\d+)(?:e[-+]\d+)?")
_INTERVAL = re.compile(r"[(\[]\s*([^,\s]+),.*[)\]]")
_BELOW = frozenset({"<", "≤", "<=", "under", "below", "less", "fewer", "up"})
_ABOVE = frozenset({">", "≥", ">=", "over", "above", "more", "greater", "+", "plus", "older"})
# The words that go with a number in a range, and say nothing of its unit.
_JOINING = _BELOW | _ABOVE | {"to", "than", "and", "or", "-", "–"}
_ZEROS = frozenset({"none", "never", "placebo", "control", "baseline", "vehicle", "zero"})
# What Polars, Arrow and DuckDB call the column in which they have counted groups.
_COUNTED = re.compile(r"count|counts|len|count_all|count_star\(\)|.+_count")


def _amount(label: str) -> tuple[float, frozenset[str]] | None:
    """Where a label such as "5 mg", "<18" or "(10,20]" lies, and its other words."""
    if interval := _INTERVAL.fullmatch(label):
        label = interval[1].lower().replace("-inf", "-1e+308")
    label = _THOUSANDS.sub("", label)
    if not (number := _NUMBER.search(label)):
        return (-math.inf, frozenset()) if _ZEROS.intersection(words_of(label)) else None
    words = frozenset(words_of(_NUMBER.sub(" ", label)))
    value = float(number[0].replace(",", "."))
    if words & _BELOW:
        value = math.nextafter(value, -math.inf)
    elif words & _ABOVE:
        value = math.nextafter(value, math.inf)
    return value, frozenset(word.removesuffix("s") for word in words - _JOINING)


def _by_number(labels: Sequence[str]) -> tuple[float, ...] | None:
    amounts = [amount for label in labels if (amount := _amount(label.strip()))]
    # Numbers in several units, as in "6 months" and "1 year", cannot be compared.
    if len(amounts) < len(labels) or len({words for _, words in amounts if words}) > 1:
        return None
    return tuple(value for value, _ in amounts)


@cache
def _ranks_in(scale: str) -> dict[Words, int]:
    steps = (step.split("/") for step in scale.split())
    return {words_of(word): rank for rank, step in enumerate(steps) for word in step}


def _by_scale(labels: Labels) -> tuple[float, ...] | None:
    scales = SCALES + CYCLES if is_sorted_as_text(labels) else SCALES
    for parts in (list(map(words_of, labels)), distinct_parts(labels)):
        for ranks in map(_ranks_in, scales):
            if all(words in ranks for words in parts):
                return tuple(float(ranks[words]) for words in parts)
    return None


@lru_cache(maxsize=256)
def ranks_of(labels: Labels) -> tuple[float, ...] | None:
    """Numbers that put the labels in their natural order, if they are known to have one."""
    texts = [label for label in labels if label is not None]
    if not texts or len(texts) < len(labels):
        return None
    return _by_number(texts) or _by_scale(labels)


def is_monotone(values: Sequence[float]) -> bool:
    return list(values) in (sorted(values), sorted(values, reverse=True))


def is_sorted_as_text(labels: Labels) -> bool:
    """Whether labels are in R's alphabetical order, or in Python's."""
    texts = [label or "" for label in labels]
    return texts == sorted(texts) or level_order(texts, labels) == list(range(len(texts)))


def _is_counted_frame(data: Any) -> bool:
    """Polars and Arrow return the groups that they have counted in no fixed order."""
    if library_of(data) not in ("polars", "pyarrow") or not sheets.is_wide(data):
        return False
    return data.shape[1] == 2 and bool(_COUNTED.fullmatch(sheets.headers_of(data)[1]))


def left_by_counting(data: Any, name: str, labels: Labels, values: Sequence[float]) -> str:
    """The tool that left counts in an order of its own, in which `values` were hardly written."""
    if isinstance(data, Counter):
        if level_order(list(data), labels) != list(range(len(labels))):
            return f"a Counter has the levels of {name} as it first met them"
    elif _is_counted_frame(data):
        if not is_sorted_as_text(labels):
            return f"value_counts and group_by leave the levels of {name} in no fixed order"
    elif library_of(data) == "pandas" and hasattr(data, "iloc"):
        counts = data["count"] if data.ndim == 2 and "count" in data.columns else data
        by_frequency = getattr(counts, "name", None) == "count" and counts.is_monotonic_decreasing
        rises = any(after > before for before, after in pairwise(values))
        is_sorted = is_sorted_as_text(labels)
        if type(data.index).__name__ != "RangeIndex":
            is_sorted = data.index.is_monotonic_increasing
        if by_frequency and rises and not is_sorted:
            return f"value_counts has sorted {name} by frequency"
    return ""
