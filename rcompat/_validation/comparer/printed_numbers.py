"""Telling whether two printouts differ only because agreeing values round to different digits."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal

_NUMBER = re.compile(r"(?<![\w.])-?\d+(?:[.,]\d+)?(?:e[-+]\d+)?")
# How near to a rounding tie a value must be, if both sides have the same one.
_ROUNDING = 1e-14


def _explains(pair: tuple[float, float], texts: tuple[str, str]) -> bool:
    """Whether these values print as these texts, and a step in the last digit lies between them."""
    printed = [Decimal(text.replace(",", ".")) for text in texts]
    units = [10.0 ** int(number.as_tuple().exponent) for number in printed]
    slack = _ROUNDING * max(map(abs, pair))
    for value, number, unit in zip(pair, printed, units, strict=True):
        if abs(value - float(number)) > unit / 2 + slack:
            return False
    low, high = (
        (end + pad) / min(units) for end, pad in zip(sorted(pair), (-slack, slack), strict=True)
    )
    return math.floor(low + 0.5) != math.floor(high + 0.5)


def differ_by_rounding(ours: str, theirs: str, pairs: Sequence[tuple[float, float]]) -> bool:
    """`pairs` are rcompat's and R's values of the fields that agree."""
    if _NUMBER.sub("0", ours).split() != _NUMBER.sub("0", theirs).split():
        return False
    texts = zip(_NUMBER.findall(ours), _NUMBER.findall(theirs), strict=True)
    differing = [(first, second) for first, second in texts if first != second]
    return bool(differing) and all(any(_explains(p, texts) for p in pairs) for texts in differing)
