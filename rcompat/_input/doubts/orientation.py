"""Telling from its labels which way round a two-level dimension is."""

from rcompat._adapters.labels import Labels

_PAIRS = (
    "false/true f/t 0/1 0.0/1.0 no/yes n/y -/+ neg/pos negative/positive absent/present "
    "unexposed/exposed control/case controls/cases"
)
_NEGATIVE_THEN_POSITIVE = frozenset(tuple(pair.split("/")) for pair in _PAIRS.split())


def negative_first(labels: Labels | None) -> bool | None:
    """True for labels such as no, yes; False for yes, no; None where they don't tell."""
    pair = tuple((label or "").strip().casefold() for label in labels or ())
    if pair in _NEGATIVE_THEN_POSITIVE:
        return True
    return False if pair[::-1] in _NEGATIVE_THEN_POSITIVE else None
