"""Telling whether two printouts differ only because agreeing values round to different digits."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from rcompat._validation.rules.kinds import RELATIVE_TOLERANCE, Tolerance
from rcompat._validation.rules.shared import PRINTED_STEP

_NUMBER = re.compile(r"(?<![\w.])-?\d+(?:[.,]\d+)?(?:e[-+]\d+)?")
# How near to a rounding tie a value must be, if both sides have the same one.
_ROUNDING = 1e-14


class Pair(NamedTuple):
    """A value on both sides, and the looser tolerances by which its field agrees, if any."""

    ours: float
    theirs: float
    tolerances: tuple[Tolerance, ...] = ()


def _unit(number: Decimal) -> float:
    return 10.0 ** int(number.as_tuple().exponent)


def _rounds_to(value: float, number: Decimal) -> bool:
    return abs(value - float(number)) <= _unit(number) / 2 + _ROUNDING * abs(value)


def _explaining(pair: Pair, texts: tuple[str, str]) -> tuple[Tolerance, ...]:
    """The tolerances by which these values may print as these texts. There are none if they can't.

    The texts may be one step apart. Only the field's own tolerance lets them be further.
    """
    values, printed = pair[:2], [Decimal(text.replace(",", ".")) for text in texts]
    if not all(map(_rounds_to, values, printed)):
        return ()
    size, step = max(map(abs, values)), min(map(_unit, printed))
    slack = _ROUNDING * size
    if printed[0] == printed[1]:  # a zero with and without its sign
        return pair.tolerances
    low, high = (min(values) - slack) / step, (max(values) + slack) / step
    if math.floor(low + 0.5) == math.floor(high + 0.5):
        return ()
    # Digits past the ninth are beyond what is compared in any field.
    if abs(printed[0] - printed[1]) < max(1.5 * step, RELATIVE_TOLERANCE * size):
        return (PRINTED_STEP,)
    return pair.tolerances


def only_shows(ours: str, theirs: str, values: Sequence[float]) -> bool:
    """Whether a printout is R's but for some numbers, each of which is one of these, rounded."""
    if _NUMBER.sub("0", ours).split() != _NUMBER.sub("0", theirs).split():
        return False
    texts = zip(_NUMBER.findall(ours), _NUMBER.findall(theirs), strict=True)
    numbers = [Decimal(text.replace(",", ".")) for text, other in texts if text != other]
    return bool(numbers) and all(any(_rounds_to(v, number) for v in values) for number in numbers)


def rounding_that_explains(ours: str, theirs: str, pairs: Sequence[Pair]) -> tuple[Tolerance, ...]:
    """The tolerances by which two printouts agree, given the values of the fields that agree."""
    if _NUMBER.sub("0", ours).split() != _NUMBER.sub("0", theirs).split():
        return ()
    needed: list[Tolerance] = []
    for texts in zip(_NUMBER.findall(ours), _NUMBER.findall(theirs), strict=True):
        if texts[0] != texts[1]:
            if not (rules := next(filter(None, (_explaining(pair, texts) for pair in pairs)), ())):
                return ()
            needed += rules
    return tuple(dict.fromkeys(needed))
