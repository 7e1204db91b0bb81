"""The arguments of `BinomCI` and `BinomDiffCI`, each of which may be a vector."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations, cycle, islice
from typing import Any, TypeVar

import numpy as np

from rcompat import _arguments
from rcompat._input.doubts.pairing import Axis, pair_with_axis
from rcompat._input.pipeline import read_numbers
from rcompat._tables import Table, labels_of, new_table, values_of
from rcompat._text.numbers import NA, as_character, format_numbers
from rcompat._warnings import InputWarning, warn

_Value = TypeVar("_Value")
SIDES = ("two.sided", "left", "right")


def read_count_vector(data: object, name: str) -> Table:
    """Counts, which may be missing. A matrix is read by column, as in R."""
    table = read_numbers(data, name)
    values = values_of(table).ravel(order="F").astype(np.float64)
    if not values.size:
        raise ValueError(f"{name} is empty: give at least one count")
    if (wrong := values[(values < 0) | (values > 2**53)]).size:
        raise ValueError(f"{name} must hold counts from 0 to 2**53, not {wrong[0]:.15g}")
    values[np.isnan(values)] = NA
    return new_table(values, labels_of(table) if table.ndim == 1 else None)


def read_options(value: Any, name: str, read: Callable[[Any, str], _Value]) -> list[_Value]:
    """One option or several, each checked by `read`."""
    if isinstance(value, Table | np.ndarray) or hasattr(value, "to_list"):
        value = np.ravel(np.asarray(value)).tolist()
    entries = value if isinstance(value, list | tuple | range) else [value]
    if not entries:
        raise ValueError(f"{name} is empty: give at least one value, or leave it out")
    return [read(entry, name) for entry in entries]


def read_words(value: object, name: str, choices: Sequence[str]) -> tuple[list[str], list[str]]:
    """Choices as they were typed, and in full."""
    typed = read_options(value, name, lambda entry, _: entry)
    full = [_arguments.choice(entry, name, choices) for entry in typed]
    return list(map(str, typed)), full


def recycled(arguments: Mapping[str, Any]) -> Iterator[tuple[Any, ...]]:
    """A row of arguments for each entry of the longest. Counts come as NumPy's floats."""
    columns = [values_of(v) if isinstance(v, Table) else v for v in arguments.values()]
    longest = max(arguments, key=lambda name: len(arguments[name]))
    count = len(arguments[longest])
    for name, values in arguments.items():
        if count % len(values):
            warn(
                InputWarning,
                f"{longest} has {count} values and {name} {len(values)}, so {name} starts again "
                f"from its first, as in R. Give {name} one value, or {count}",
            )
            break
    return islice(zip(*map(cycle, columns), strict=False), count)


def pair_counts(counts: Mapping[str, Table]) -> None:
    """Warn once if labelled counts of one length are not in one order."""
    for (first, x), (second, other) in combinations(counts.items(), 2):
        labels = labels_of(x)[0] or (), labels_of(other)[0] or ()
        # The two groups of a difference may well have other labels than each other.
        is_one_group = first[1:] == second[1:]
        is_due = len(x) == len(other) > 1 and (is_one_group or set(labels[0]) == set(labels[1]))
        axes = Axis(first, labels[0]), Axis(second, labels[1])
        if is_due and all(labels) and pair_with_axis(*axes):
            return


def check_successes(x: float, n: float, names: tuple[str, str]) -> None:
    if x > n:
        raise ValueError(
            f"{names[0]} is {x:.15g} and {names[1]} {n:.15g}, but {names[1]} must be the number "
            "of trials, successes included"
        )


def tails_alpha(conf_level: float, side: str) -> float:
    """The alpha of the two-sided interval that has the wanted limits."""
    if side == "two.sided":
        return 1 - conf_level
    if conf_level < 0.5:
        raise ValueError(
            f"conf_level must be at least 0.5 for a one-sided interval, not {conf_level:g}"
        )
    return 2 * (1 - conf_level)


def _varying(arguments: Mapping[str, Any]) -> Iterator[Sequence[Any]]:
    for name, values in arguments.items():
        if isinstance(values, Table):
            labels = labels_of(values)[0] or [f"{name}.{i + 1}" for i in range(len(values))]
            values = ["NA" if label is None else label for label in labels]
        if len(set(values)) > 1:
            yield values


def _texts(values: Sequence[Any], beside_text: bool, beside_numbers: bool) -> Sequence[str]:
    """R brings all the parts of a row's name to one type before it joins them."""
    if isinstance(values[0], str):
        return values
    if isinstance(values[0], bool) and (beside_text or not beside_numbers):
        return [str(value).upper() for value in values]
    if beside_text:
        return format_numbers(values)
    return [as_character(float(value)) for value in values]


def row_names(arguments: Mapping[str, Any], count: int) -> list[str] | None:
    """The arguments that vary, joined by colons. A count goes by its label or by its place."""
    parts = list(_varying(arguments))
    kinds = {type(values[0]) for values in parts}
    texts = [cycle(_texts(values, str in kinds, float in kinds)) for values in parts]
    return list(islice(map(":".join, zip(*texts, strict=False)), count)) or None


def as_given(arguments: Mapping[str, Any]) -> dict[str, object]:
    """The arguments for a `Call`, in which a single option is not a list."""
    return {
        name: values
        if isinstance(values, Table)
        else values[0]
        if len(values) == 1
        else tuple(values)
        for name, values in arguments.items()
    }
