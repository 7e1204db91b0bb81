"""R's ifelse."""

from __future__ import annotations

import numbers
import sys
from typing import Any

import numpy as np

from rcompat._adapters.labels import as_label, is_missing
from rcompat._adapters.vectors import Encoded, encode
from rcompat._arguments import shown
from rcompat._calls import argument_texts, r_function
from rcompat._input.observations.levels import are_numeric, as_one_kind
from rcompat._lazy import pd
from rcompat._r.base.columns.hidden_gaps import may_hide_gaps, warn_of_hidden_gaps
from rcompat._tables import Table, labels_of, new_table, titles_of
from rcompat._text.numbers import NA
from rcompat._types import OneOrMore
from rcompat._warnings import InputWarning, warn


def _is_single(value: Any) -> bool:
    return isinstance(value, str) or not hasattr(value, "__len__")


def _read(value: Any, name: str) -> Encoded:
    if _is_single(value):
        return encode([value], name)
    is_array = isinstance(value, Table | np.ndarray)
    return encode(np.asarray(value).ravel(order="F") if is_array else value, name)


def _branch(value: Any, name: str, test: Any, length: int) -> Encoded:
    """One of the two alternatives, with a code for each row of the test."""
    codes, values, declared = _read(value, name)
    if len(codes) not in (1, length):
        raise ValueError(f"{name} has {len(codes)} values: give one, or all {length} of test")
    if hasattr(value, "iloc") and hasattr(test, "iloc") and not value.index.equals(test.index):
        warn(InputWarning, f"the indexes of test and {name} differ; they are paired by position")
    if declared:
        warn(
            InputWarning,
            f"{name} is a factor, so the numbers of its levels are used, as in R. For their "
            f"labels, pass as_vector({name})",
        )
        values = list(range(1, len(values) + 1))
    return Encoded(np.broadcast_to(codes, length), values)


def _as_one_type(values: list[Any]) -> Any:
    """A pandas array of the one type that R would give all these values."""
    if all(isinstance(value, bool | np.bool_) for value in values):
        return pd.array(values, dtype="boolean")
    if are_numeric(values):
        whole = all(isinstance(value, numbers.Integral | np.bool_) for value in values)
        return pd.array(list(as_one_kind(values)), dtype="Int64" if whole else "Float64")
    if any(isinstance(value, str) for value in values):
        return pd.array(list(map(as_label, values)), dtype="string")
    return pd.array(values)


def _shaped_as(test: Any, chosen: Any) -> Any:
    if _is_single(test):
        return None if is_missing(chosen[0]) else chosen.tolist()[0]
    if isinstance(test, pd.Series):
        return pd.Series(chosen, index=test.index)
    if isinstance(test, Table) and chosen.dtype.kind in "bif":
        flags = chosen.dtype.kind == "b" and not chosen.isna().any()
        values = chosen.to_numpy(bool) if flags else chosen.to_numpy(np.float64, na_value=NA)
        return new_table(values.reshape(test.shape, order="F"), labels_of(test), titles_of(test))
    if len(getattr(test, "shape", ())) > 1:
        return np.asarray(chosen).reshape(test.shape, order="F")
    return chosen


@r_function("base::ifelse", is_test=False)
def ifelse(test: OneOrMore | None, yes: OneOrMore | None, no: OneOrMore | None) -> Any:
    """R's `ifelse`: `yes` where the test holds, `no` where it fails, and missing where it is.

    Args:
        test: True, False or missing for each subject or cell.
        yes: One value, or one for each. None is the missing value.
        no: Likewise.

    Returns:
        A Series for a Series, a `Table` of numbers for a table, one value for one value, and
        otherwise a pandas array. Missing values stay missing through a later comparison.

    Examples:
        >>> import pandas as pd
        >>> age = pd.Series([70, 31, None], dtype="Int64")
        >>> ifelse(age >= 65, "old", "young").tolist()
        ['old', 'young', <NA>]
    """
    if may_hide_gaps(test):
        warn_of_hidden_gaps([test], argument_texts(ifelse, "test"), sys._getframe(2))
    codes, answers, _ = _read(test, "test")
    if not are_numeric(answers):
        raise TypeError(f"test must hold True and False, not {shown(answers)}")
    holds = np.array([*map(bool, answers), False])[codes]
    values: list[Any] = []
    places = np.full(len(codes), -1)
    for value, name, rows in ((yes, "yes", holds), (no, "no", ~holds & (codes >= 0))):
        branch = _branch(value, name, test, len(codes))
        # As in R, an alternative that is never taken has no say in the type.
        if rows.any():
            places = np.where(rows & (branch.codes >= 0), branch.codes + len(values), places)
            values += branch.values
    return _shaped_as(test, _as_one_type(values).take(places, allow_fill=True))
