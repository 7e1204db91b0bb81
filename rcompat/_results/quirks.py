"""Telling the user when a number of R's is far from the right one.

A result keeps one sentence for each such value, and so does its pickle. A call or a read that
meets several of them gives one warning, which quotes the worst and counts the others.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rcompat._warnings import QuirkWarning, warn

_FAR = 0.1
# Below this, two values differ by rounding alone: both are zero, or both have underflowed.
_NOISE = 1e-300
_LONGEST_NAME = 80
_RIGHT_VALUE = "but the right value is"
_SENTENCE = re.compile(
    r"(?P<claim>R gives (?P<given>\S+) for .* is (?P<right>\S+))"
    r"( \((?P<more>\d+) more are off as well\))?\. (?P<advice>.*)"
)
_gathered: ContextVar[list[str] | None] = ContextVar("gathered quirks", default=None)


def is_far(given: ArrayLike, right: ArrayLike, noise: float = _NOISE) -> NDArray[np.bool_]:
    """Where R's values are numbers more than 10% from the right ones."""
    with np.errstate(all="ignore"):
        gap = np.abs(np.subtract(given, right))
        return np.asarray((gap > _FAR * np.abs(right) + noise) | np.isinf(gap))


def relative_gap(given: ArrayLike, right: ArrayLike) -> NDArray[np.float64]:
    """How bad each far value is. A finite value in place of an infinite one counts as 100% off."""
    with np.errstate(all="ignore"):
        gap = np.abs(np.divide(given, right) - 1)
    return np.where(np.isnan(gap), 0.0, gap)


def quirk_message(
    what: str,
    given: ArrayLike,
    right: ArrayLike,
    noise: float = _NOISE,
    labels: Sequence[str] | None = None,
) -> str:
    """The sentence on the worst of R's values of `what`, or "" if none is a number 10% off.

    The value goes by its position, or by the one of `labels` that then replaces {} in `what`.
    """
    r_values, right_values = (
        np.ravel(values) for values in np.broadcast_arrays(np.asarray(given), np.asarray(right))
    )
    far = np.flatnonzero(is_far(r_values, right_values, noise))
    if far.size == 0:
        return ""
    worst = far[relative_gap(r_values[far], right_values[far]).argmax()]
    if labels is not None:
        what = what.replace("{}", labels[worst], 1)
    elif r_values.size > 1:
        what += f"[{worst}]"
    if len(what := " ".join(what.split())) > _LONGEST_NAME:
        what = what[: _LONGEST_NAME - 3] + "..."
    others = f" ({far.size - 1} more are off as well)" if far.size > 1 else ""
    return (
        f"R gives {r_values[worst]:.7g} for {what}, {_RIGHT_VALUE} "
        f"{right_values[worst]:.7g}{others}. Pass quirks=False to get the right one."
    )


def as_misnamed(message: str, method: str, explanation: str) -> str:
    """Reword the sentence on a value that is sound, but is not from the `method` in its name."""
    if not message:
        return ""
    claim = message.partition(" Pass quirks")[0].replace(_RIGHT_VALUE, f"and {method} is")
    return f"{claim} {explanation} Pass quirks=False to get {method}."


def _summary(sentences: list[str]) -> str:
    """The worst value and the number of the others. A wrong value outranks any misnamed one."""
    found = [match for match in map(_SENTENCE.fullmatch, sentences) if match]
    if not found:
        return sentences[0]
    wrong = [match for match in found if _RIGHT_VALUE in match["claim"]]
    worst = max(
        wrong or found,
        key=lambda match: float(relative_gap(float(match["given"]), float(match["right"]))),
    )
    others = sum(1 + int(match["more"] or 0) for match in wrong or found) - 1
    if not others:
        return worst.string
    if not wrong:
        return f"{worst['claim']}, with {others:,} more like it. {worst['advice']}"
    count = "1 other value is" if others == 1 else f"{others:,} other values are"
    return (
        f"{worst['claim']}. {count} off as well. Pass quirks=False, or set "
        "options(quirks=False), to see the right ones."
    )


def warn_of_quirks(*messages: str) -> None:
    """One warning for all the messages that are not empty. Each may hold a sentence a line."""
    if not any(messages):
        return
    sentences = [line for message in messages for line in message.split("\n") if line]
    if (gathered := _gathered.get()) is not None:
        gathered += sentences
    else:
        warn(QuirkWarning, _summary(list(dict.fromkeys(sentences))))


@contextmanager
def one_quirk_warning() -> Iterator[None]:
    """For a block that makes several calls or reads: join their warnings into one, at its end."""
    sentences: list[str] = []
    token = _gathered.set(sentences)
    try:
        yield
    finally:
        _gathered.reset(token)
    warn_of_quirks(*sentences)
