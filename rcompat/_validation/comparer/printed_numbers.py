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


def _explaining(pair: Pair, texts: tuple[str, str]) -> tuple[Tolerance, ...]:
    """The tolerances by which these values may print as these texts. There are none if they can't.

    The texts may be one step apart. Only the field's own tolerance lets them be further.
    """
    values, printed = pair[:2], [Decimal(text.replace(",", ".")) for text in texts]
    units = [10.0 ** int(number.as_tuple().exponent) for number in printed]
    size, step = max(map(abs, values)), min(units)
    slack = _ROUNDING * size
    for value, number, unit in zip(values, printed, units, strict=True):
        if abs(value - float(number)) > unit / 2 + slack:
            return ()
    if printed[0] == printed[1]:  # a zero with and without its sign
        return pair.tolerances
    low, high = (min(values) - slack) / step, (max(values) + slack) / step
    if math.floor(low + 0.5) == math.floor(high + 0.5):
        return ()
    # Digits past the ninth are beyond what is compared in any field.
    if abs(printed[0] - printed[1]) < max(1.5 * step, RELATIVE_TOLERANCE * size):
        return (PRINTED_STEP,)
    return pair.tolerances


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
