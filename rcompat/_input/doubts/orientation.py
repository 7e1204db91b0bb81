"""Telling from its labels which way round a dimension is: which level is the positive one."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from rcompat._adapters.labels import AxisLabels, Labels
from rcompat._arguments import shown
from rcompat._input.doubts import vocabulary as known
from rcompat._input.doubts.vocabulary import Words, words_of
from rcompat._tables import Table, labels_of, titles_of
from rcompat._warnings import InputWarning, warn

_CODE = re.compile(r"^\s*[(\[]?(\d{1,2}|[a-zA-Z](?=[.):=]\s))\s*[.):=_\-\]\s]\s*(?=[^\W\d])")
_END_CODE = re.compile(r"(?<=\S)\s*[(\[]\s*(n\s*=\s*)?[\d,]+\s*[)\]]\s*$", re.IGNORECASE)
_AMOUNT = re.compile(r"(>|≥|>=)?\s*\d.*")
_POSITIVE = (known.YES, known.EXPOSED, known.CASES)
_NEGATIVE = (known.NO, known.UNEXPOSED, known.NON_CASES, known.CONTROLS)


def _uncoded(label: str | None) -> Words:
    """The words of "0. No", "No (0)" or "No (n = 120)" are those of "No"."""
    text = _END_CODE.sub("", _CODE.sub("", label or ""))
    return words_of(re.sub(r"^([01])\.0$", r"\1", text))


def _sign(words: Words) -> int:
    """1 for a positive level, -1 for a negative one, and 0 if the words are not known."""
    is_positive = any(words in entries for entries in _POSITIVE)
    is_negative = any(words in entries for entries in _NEGATIVE)
    if is_positive == is_negative:
        return 0
    return 1 if is_positive else -1


def distinct_parts(labels: Labels) -> list[Words]:
    """Each label without the words that all share, as `smoker` is in smoker_no and smoker_yes."""
    words = list(map(_uncoded, labels))
    shared = set(words[0]).intersection(*words[1:])
    return [tuple(word for word in entry if word not in shared) for entry in words]


def _negates(first: Words, second: Words) -> bool:
    """Whether the first label is the second with a negation, as non-smoker is of smokers."""
    rest = tuple(word for word in first if (word,) not in known.NEGATIONS)
    ours, theirs = "".join(first), "".join(second).removesuffix("+")
    if not theirs or known.NEGATIONS.found_in(second):
        return False
    if rest != first and rest:
        # The stems are compared, since a negation may change the ending.
        stem = "".join(rest)
        return stem[: max(4, len(stem) - 3)] in theirs
    stems = (theirs, theirs.removesuffix("s"), theirs + "s")
    # A prefix of one letter negates only a long word, as in asymptomatic.
    prefixes = [start for start in known.NEGATING_PREFIXES if len(theirs) > 3 or len(start) > 1
                or not start.isascii()]  # fmt: skip
    return any(ours == start + stem for start in prefixes for stem in stems) or any(
        ours == stem + end for end in known.NEGATING_SUFFIXES for stem in stems
    )


def _by_ending(first: Words, second: Words) -> int:
    """Some languages write yes and no without a space, as the end or the start of a label."""
    ours, theirs = "".join(first), "".join(second)
    for step in (1, -1):
        pairs = zip(ours[::step], theirs[::step], strict=False)
        shared = next((place for place, (a, b) in enumerate(pairs) if a != b), 0)
        rests = [(text[::step][shared:][::step],) for text in (ours, theirs)]
        if shared and rests[0] in known.NO and rests[1] in known.YES:
            return 1
    return 0


def _rises(labels: Labels) -> bool:
    """Whether the two labels are opposites, with the negative one first."""
    first, second = map(_uncoded, labels)
    ours, theirs = distinct_parts(labels)
    if _negates(first, second):
        return _sign(second) >= 0
    if _negates(second, first):
        # The negation of a negative level, as in "not alive", is the positive one.
        return _sign(first) < 0
    is_short_pair = (" ".join(ours), " ".join(theirs)) in known.SHORT_PAIRS
    # "Arm 0" and "arm 1" only number their levels.
    if is_short_pair and (ours == first or ours[0].isalpha()):
        return True
    if ours in known.NO and theirs in known.YES:
        return _sign(tuple(word for word in first if word not in ours)) >= 0
    if ours in known.YES and theirs in known.NO:
        return _sign(tuple(word for word in first if word not in ours)) < 0
    return (_sign(ours) < 0 < _sign(theirs)) or bool(_by_ending(first, second))


def are_opposites(labels: Labels) -> bool:
    """Whether two labels are a positive level and its negative, in either order."""
    return len(labels) == 2 and (_rises(labels) or _rises(labels[::-1]))


def _is_reference(words: Words) -> bool:
    """Whether a level is the reference beside any other, as placebo and "does not smoke" are."""
    negations = known.NEGATIONS.found_in(words) & known.NO.found_in(words)
    rest = tuple(word for word in words if word not in negations)
    is_negated = negations and _sign(rest) >= 0 and not known.THIRD_ANSWERS.found_in(rest)
    return bool(is_negated) or _sign(words) < 0


@lru_cache(maxsize=256)
def negative_first(labels: Labels | None) -> bool | None:
    """True for labels such as no, yes; False for yes, no; None where they don't tell.

    Of more than two levels, it tells only of a single reference level at either end.
    """
    if not labels or not 2 <= len(labels) <= 20 or None in labels:
        return None
    if are_opposites(labels):
        return _rises(labels)
    parts = distinct_parts(labels)
    if any(map(known.THIRD_ANSWERS.found_in, parts)) and len(labels) == 2:
        return None
    references = list(map(_is_reference, parts))
    if all(_AMOUNT.fullmatch((label or "").strip()) for label in labels):
        references = [words in (("0",), ("0", "mg")) for words in map(_uncoded, labels)]
    if sum(references) != 1 or not (references[0] or references[-1]):
        return None
    return references[0]


def role_of(labels: Labels | None) -> Literal["exposure", "outcome"] | None:
    """What the labels of a dimension say that it is."""
    if not labels or len(labels) != 2:
        return None
    words = [*map(_uncoded, labels)]
    is_exposure = any(map(known.EXPOSED.found_in, words))
    is_outcome = any(map(known.CASES.found_in, words))
    return None if is_exposure == is_outcome else "exposure" if is_exposure else "outcome"


class _Role(NamedTuple):
    """The words that name what a dimension is: beyond doubt, and as a hint."""

    titles: known.Vocabulary
    hints: known.Vocabulary

    def strength(self, words: Words) -> int:
        if self.titles.found_in(words):
            return 2
        return 1 if self.hints.found_in(words) else 0


# What the rows should be, and what the columns.
_ROLES = {
    "exposure": (
        _Role(known.EXPOSURE_TITLES, known.EXPOSURE_HINTS),
        _Role(known.OUTCOME_TITLES, known.OUTCOME_HINTS),
    ),
    "test": (
        _Role(known.TEST_TITLES, known.TEST_HINTS),
        _Role(known.TRUTH_TITLES, known.TRUTH_HINTS),
    ),
}


def _naming_words(title: str, labels: Labels | None) -> Words:
    """The title's words, or else those that all labels share, as "Test +" and "Test -" do."""
    if title or not labels:
        return words_of(title)
    words = [words_of((label or "").rstrip("+-")) for label in labels]
    return tuple(set(words[0]).intersection(*words[1:]))


@lru_cache(maxsize=256)
def _is_transposed(labels: AxisLabels, titles: tuple[str, ...], rows_are: str) -> bool:
    first, second = _ROLES[rows_are]
    rows, columns = map(_naming_words, titles, labels)
    # How much more each dimension looks like the other's role than like its own.
    signs = (
        second.strength(rows) - first.strength(rows),
        first.strength(columns) - second.strength(columns),
    )
    by_labels = [role_of(labels[0]) == "outcome", role_of(labels[1]) == "exposure"]
    if rows_are == "exposure" and all(by_labels):
        return True
    return min(signs) >= 0 and sum(signs) >= (1 if any(by_labels) else 2)


def warn_of_transposition(table: Table, fix: str, rows_are: str = "exposure") -> None:
    """The rows should hold the "exposure" or the "test", and the columns the outcome."""
    labels, titles = labels_of(table)[:2], titles_of(table)[:2] or ("", "")
    if (any(labels) or any(titles)) and _is_transposed(labels, titles, rows_are):
        rows, columns = (shown(title or entry) for title, entry in zip(titles, labels, strict=True))
        warn(
            InputWarning,
            f"{rows} is read as the {rows_are} and {columns} as the outcome, so the table looks "
            f"transposed. {fix}",
        )


def warn_of_failures_first(labels: Labels | None) -> None:
    """For a test of proportions, whose first count is that of the successes."""
    if labels and len(labels) == 2 and negative_first(labels):
        warn(
            InputWarning,
            f"{shown(labels[0])} comes first in x, so as in R it is counted as the success. For "
            f"the proportion of {shown(labels[1])}, put that level first",
        )
