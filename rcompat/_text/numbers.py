"""Numbers as R writes them, under the options digits, scipen and OutDec."""

import math
import struct
import sys
from collections.abc import Sequence

from rcompat._settings import current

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


def _common_format(values: Sequence[float], digits: int, nsmall: int, scipen: int) -> str:
    """One format for finite values: fixed, unless scientific is narrower by more than scipen."""
    decimals = left = significant = largest_power = 0
    for value in values:
        power, needed = _significance(value, digits)
        # 99999.7 has five digits before the point although it rounds to 1e+05.
        rounded_up = power > 0 and round(abs(value), max(0, digits - power)) < 10.0**power
        whole_digits = max(1, power if rounded_up else power + 1)
        left = max(left, whole_digits + 1 if value < 0 else whole_digits)
        decimals = max(decimals, needed - power - 1)
        significant = max(significant, needed)
        largest_power = max(largest_power, abs(power))
    sign_width = 1 if any(value < 0 for value in values) else 0
    fixed_width = left + 1 + decimals if decimals > 0 else left
    mantissa_width = significant + 1 if significant > 1 else significant
    exponent_width = len("e+100") if largest_power >= 100 else len("e+05")
    scientific_width = sign_width + mantissa_width + exponent_width
    if fixed_width <= scientific_width + scipen:
        # The width is stated, since 99.98 to three digits has room for the 100 that it rounds to.
        return f"{fixed_width}.{max(decimals, nsmall)}f"
    return f".{significant - 1}e"


def format_numbers(
    values: Sequence[float], digits: int | None = None, nsmall: int = 0
) -> list[str]:
    """R's format() of a vector: common decimals, common width. Python ints are R's integers."""
    if all(isinstance(value, int) for value in values):
        texts = [str(value) for value in values]
    else:
        settings, finite = current(), [v for v in values if math.isfinite(v)]
        spec = _common_format(finite, digits or settings.digits, nsmall, settings.scipen)
        texts = [format(v + 0.0, spec) if math.isfinite(v) else _non_finite(v) for v in values]
        if settings.OutDec != ".":
            texts = [text.replace(".", settings.OutDec) for text in texts]
    width = max(map(len, texts), default=0)
    return [text.rjust(width) for text in texts]


def format_number(value: float, digits: int | None = None, nsmall: int = 0) -> str:
    """R's format() of one number, which is also what cat() writes."""
    return format_numbers([value], digits, nsmall)[0]


def as_character(value: float) -> str:
    """R's as.character() and paste() of one number."""
    return format_number(value, 15)


def format_fixed(value: float, decimals: int) -> str:
    """R's sprintf("%.2f") and its kin."""
    return f"{value:.{decimals}f}" if math.isfinite(value) else _non_finite(value)


def format_p_values(values: Sequence[float], digits: int) -> list[str]:
    """R's format.pval(). Values that need no exponent share one format, and the rest another."""
    least = sys.float_info.epsilon
    shown = {p for p in values if p >= least}
    small = {p for p in shown if math.log10(p) < (-4 if digits > 1 else -3)}
    texts: dict[float, str] = {}
    for group in (list(small), list(shown - small)):
        texts.update(zip(group, format_numbers(group, digits), strict=True))
    # The bound that stands for a tiny value is shortened until it is no wider than the others.
    digits, room = max(1, digits - 2), max(map(len, texts.values()), default=0)
    if texts and digits + 6 > room:
        digits = max(1, room - 7)
    tiny = ("<" if digits == 1 and room <= 6 else "< ") + format_number(least, digits)
    return ["NA" if p != p else texts.get(p, tiny) for p in values]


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
