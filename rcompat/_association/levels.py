"""Which level of a column is the exposed one, or the case. Nothing is guessed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rcompat._adapters.labels import as_label
from rcompat._adapters.vectors import encode
from rcompat._arguments import shown
from rcompat._input.doubts.lookalikes import plain_form, warn_of_lookalikes
from rcompat._input.observations import engines
from rcompat._input.observations.levels import Factor, as_factor

# The pairs of levels that say by themselves which is positive: that one comes first.
_PLAIN_PAIRS = (("TRUE", "FALSE"), ("1", "0"), ("yes", "no"))
_FLAG_OF_NUMBER = {"1": "TRUE", "0": "FALSE", "TRUE": "1", "FALSE": "0"}
_MOST_LISTED = 10


class Choice(NamedTuple):
    """The levels that an argument names, by column. `is_shared` if it named one for them all."""

    argument: str
    labels: dict[str, str]
    is_shared: bool


class Contrast(NamedTuple):
    """A positive level and the one that it is compared with. Nobody need have either."""

    level: str
    other: str


def _label(value: object, argument: str) -> str:
    label = as_label(value) if np.ndim(np.array(value, dtype=object)) == 0 else None
    if label is None or isinstance(value, set | Mapping):
        raise TypeError(f"{argument} must be one level, or a dict of them, not {shown(value)}")
    return label


def read_choice(value: object, argument: str, columns: Sequence[str]) -> Choice:
    if value is None:
        return Choice(argument, {}, False)
    if not isinstance(value, Mapping):
        return Choice(argument, dict.fromkeys(columns, _label(value, argument)), True)
    labels = {}
    for key, level in value.items():
        try:
            column = engines.find_column(str(key), columns)
        except ValueError:
            kind = "outcome" if argument == "case" else "exposure"
            raise ValueError(
                f"{argument} has the key {shown(key)}, which is not an {kind}: its keys must be "
                f"among {_listed(columns)}"
            ) from None
        labels[column] = _label(level, argument)
    return Choice(argument, labels, False)


def _listed(labels: Sequence[str | None]) -> str:
    texts = list(map(shown, labels[:_MOST_LISTED]))
    if len(labels) > _MOST_LISTED:
        texts.append(f"and {len(labels) - _MOST_LISTED:,} more")
    return ", ".join(texts)


def _plain_pair(levels: Sequence[str | None]) -> tuple[str, str] | None:
    found = {str(label).casefold() for label in levels}
    return next((pair for pair in _PLAIN_PAIRS if found <= set(map(str.casefold, pair))), None)


def read_levels(column: object, name: str) -> Factor:
    """The levels that some row has. Yes and no are each one level, in whatever letter case."""
    factor = as_factor(encode(column, f"data[{name!r}]")).without([None])
    if factor.declared:
        factor = factor.without_unused()
    if not _plain_pair(factor.levels):
        if len(factor.levels) <= 1000:
            warn_of_lookalikes(factor.levels, name)
        return factor
    first: dict[str, str | None] = {}
    merged = tuple(first.setdefault(str(label).casefold(), label) for label in factor.levels)
    return replace(factor, levels=merged).with_levels(merged) if merged != factor.levels else factor


def _among(label: str | None, factor: Factor) -> str | None:
    """The level that a label names. True is 1, as in Python."""
    if label is None or label in factor.levels:
        return label
    if not _plain_pair(factor.levels):
        return None
    same = {label.casefold(), _FLAG_OF_NUMBER.get(label, label).casefold()}
    return next((level for level in factor.levels if str(level).casefold() in same), None)


def _not_a_level(choice: Choice, name: str, factor: Factor) -> ValueError:
    return ValueError(
        f"{choice.argument} is {shown(choice.labels[name])}, but the levels of {name!r} are "
        f"{_listed(factor.levels)}. Name one of those, with a dict if the columns differ: "
        f"{choice.argument}={{{name!r}: ...}}"
    )


def _named_level(choice: Choice, name: str, factor: Factor) -> str:
    """It may be absent only if the column has no second level, as when nobody was exposed."""
    label = choice.labels[name]
    if (level := _among(label, factor)) is not None:
        return level
    alike = plain_form(label) in map(plain_form, map(str, factor.levels))
    is_foreign = _plain_pair(factor.levels) and not _plain_pair([*factor.levels, label])
    if len(factor.levels) > 1 or alike or (factor.levels and is_foreign and choice.is_shared):
        raise _not_a_level(choice, name, factor)
    return label


def binary_contrast(factor: Factor, name: str, choice: Choice) -> Contrast:
    """Of a column that may have two levels at most."""
    if len(factor.levels) > 2:
        fix = "Recode it to two, with None for the values that are missing"
        if choice.argument == "exposed":
            fix += f", or name the level to compare the others with: reference={{{name!r}: ...}}"
        raise ValueError(
            f"{name!r} has {len(factor.levels):,} levels: {_listed(factor.levels)}. {fix}"
        )
    if name in choice.labels:
        level = _named_level(choice, name, factor)
    elif pair := _plain_pair(factor.levels):
        level = _among(pair[0], factor) or pair[0]
    else:
        role = "exposed" if choice.argument == "exposed" else "a case"
        raise ValueError(
            f"{name!r} has the levels {_listed(factor.levels)}, which do not say who is {role}. "
            f"Name that level: {choice.argument}={{{name!r}: ...}}"
        )
    return Contrast(level, next((str(other) for other in factor.levels if other != level), ""))


def exposure_contrasts(
    factor: Factor, name: str, exposed: Choice, reference: Choice
) -> list[Contrast]:
    """With a reference, one for each other level, unless `exposed` names one of them."""
    base = _among(reference.labels.get(name), factor)
    if base is None:
        if name not in reference.labels:
            return [binary_contrast(factor, name, exposed)]
        # One reference for all the exposures is not meant for those that are plainly yes or no.
        is_plain = _plain_pair(factor.levels) or (name in exposed.labels and len(factor.levels) < 3)
        if reference.is_shared and len(reference.labels) > 1 and is_plain:
            return [binary_contrast(factor, name, exposed)]
        base = _named_level(reference, name, factor)
    level = _among(exposed.labels.get(name), factor)
    if level == base:
        raise ValueError(f"exposed and reference both name {base!r} of {name!r}: leave one out")
    if level is None and name in exposed.labels and not exposed.is_shared:
        level = _named_level(exposed, name, factor)
    others = [level] if level else [str(other) for other in factor.levels if other != base]
    return [Contrast(other, base) for other in others or [""]]


def check_reference_is_used(reference: Choice, used: Sequence[str]) -> None:
    """One reference for all the exposures must be a level of at least one of them."""
    if reference.is_shared:
        label = next(iter(reference.labels.values()))
        names = {label.casefold(), _FLAG_OF_NUMBER.get(label, label).casefold()}
        if names.isdisjoint(map(str.casefold, used)):
            raise ValueError(
                f"reference is {shown(label)}, but no exposure has that level: correct it, or "
                "leave it out"
            )
