"""Numbers as R writes them."""

import math
import struct
import sys
from collections.abc import Sequence

# R's NA is a NaN that carries 1954. To Python it is just nan, but the payload survives
# arithmetic and pickling, so a printout can tell "NA" from "NaN" as R's does.
_NA_PAYLOAD = struct.pack("<I", 1954)
NA: float = struct.unpack("<d", _NA_PAYLOAD + b"\x00\x00\xf8\x7f")[0]


def is_na(value: float) -> bool:
    """Whether a value is R's NA rather than a number or a plain NaN."""
    return value != value and struct.pack("<d", value)[:4] == _NA_PAYLOAD


def _non_finite(value: float) -> str:
    if value != value:
        return "NA" if is_na(value) else "NaN"
    return "Inf" if value > 0 else "-Inf"


def _significance(value: float, digits: int) -> tuple[int, int]:
    """The power of ten, and the significant digits needed to show `digits` of them."""
    mantissa, power = f"{abs(value):.{digits - 1}e}".split("e")
    return int(power), max(1, len(mantissa.replace(".", "").rstrip("0")))


def _common_format(values: Sequence[float], digits: int, nsmall: int) -> str:
    """One format for finite values: fixed notation unless scientific is narrower."""
    decimals = left = significant = largest_power = 0
    for value in values:
        power, needed = _significance(value, digits)
        # 99999.7 has five digits before the point although it rounds to 1e+05.
        rounded_up = power > 0 and round(abs(value), max(0, digits - power)) < 10.0**power
        left = max(left, (value < 0) + max(1, power + 1 - rounded_up))
        decimals = max(decimals, needed - power - 1)
        significant = max(significant, needed)
        largest_power = max(largest_power, abs(power))
    negative = any(value < 0 for value in values)
    fixed_width = left + decimals + (decimals > 0)
    scientific_width = negative + significant + (significant > 1) + 4 + (largest_power >= 100)
    if fixed_width <= scientific_width:
        return f".{max(decimals, nsmall)}f"
    return f".{significant - 1}e"


def format_numbers(values: Sequence[float], digits: int = 7, nsmall: int = 0) -> list[str]:
    """R's format() of a vector: common decimals, common width. Python ints are R's integers."""
    if all(isinstance(value, int) for value in values):
        texts = [str(value) for value in values]
    else:
        spec = _common_format([v for v in values if math.isfinite(v)], digits, nsmall)
        texts = [format(v + 0.0, spec) if math.isfinite(v) else _non_finite(v) for v in values]
    width = max(map(len, texts), default=0)
    return [text.rjust(width) for text in texts]


def format_number(value: float, digits: int = 7, nsmall: int = 0) -> str:
    """R's format() of one number, which is also what cat() writes."""
    return format_numbers([value], digits, nsmall)[0]


def as_character(value: float) -> str:
    """R's as.character() and paste() of one number."""
    return format_number(value, 15)


def format_fixed(value: float, decimals: int) -> str:
    """R's sprintf("%.2f") and its kin."""
    return f"{value:.{decimals}f}" if math.isfinite(value) else _non_finite(value)


def format_p_value(value: float, digits: int = 4) -> str:
    """R's format.pval() of one p-value."""
    if value != value:
        return "NA"
    if value < sys.float_info.epsilon:
        digits = max(1, digits - 2)
        return ("<" if digits == 1 else "< ") + format_number(sys.float_info.epsilon, digits)
    return format_number(value, digits)


def round_as_r(value: float, digits: int) -> float:
    """R's round(): the nearer neighbour as measured in doubles, and the even one on a tie."""
    scale = 10.0**digits
    if not abs(value) * scale < 1e15:
        return value
    steps = math.floor(abs(value) * scale)
    down, up = steps / scale, math.ceil(abs(value) * scale) / scale
    below, above = abs(value) - down, up - abs(value)
    return math.copysign(
        down if below < above or (below == above and steps % 2 == 0) else up, value
    )
