"""The order of text levels, on generated labels in many scripts."""

import unicodedata

from numpy.random import Generator, default_rng

from parity.case import Case, Suite
from parity.families import pick
from rcompat._calls.literals import r_literal


def _block(first: int, last: int) -> str:
    """The characters of a range that Unicode 3.2 had, so that every release of ICU knows them."""
    chars = map(chr, range(first, last + 1))
    return "".join(char for char in chars if unicodedata.ucd_3_2_0.category(char)[0] in "LMN")


ALPHABETS = {
    "ASCII": "".join(map(chr, range(32, 127))),
    "few letters": "aAbBeEzZ019 _-.,",
    # Builds of R differ on one curly quote against another, which ICU 72 alone takes as one letter.
    "symbols": "–—<>=≤≥±°%‰$£€¥µ²½«»“…×÷·§01a\u00a0",
    "Latin": "aeouncszAEOU" + _block(0xC0, 0x17E),
    "Vietnamese": "adeouăâđêôơư" + _block(0x1EA0, 0x1EF9),
    "Greek": _block(0x386, 0x3CE),
    "Cyrillic": _block(0x400, 0x45F) + _block(0x490, 0x4B3),
    "Armenian": _block(0x531, 0x587),
    "Hebrew": _block(0x5B0, 0x5EA),
    "Arabic": _block(0x621, 0x669) + "پچژکگی",
    "Devanagari": _block(0x901, 0x96F),
    "Bengali": _block(0x981, 0x9EF),
    "Tamil": _block(0xB82, 0xBEF),
    "Thai": _block(0xE01, 0xE59),
    "Lao": _block(0xE81, 0xED9),
    "Georgian": _block(0x10D0, 0x10F0),
    "Ethiopic": _block(0x1200, 0x135A),
    "Khmer": _block(0x1780, 0x17B3) + _block(0x17B6, 0x17D2),
    "kana": _block(0x3041, 0x30FC),
    # Builds of R differ on about 5% of all Han characters, which ICU has moved since release 72.
    "Han": "男女是否有无無阴阳陰陽性高中低大小老年青少生死存亡"
    + "病例对照组吸烟不未非一二三四五六七八九十东西南北",
    "Hangul": _block(0xAC00, 0xD7A3),
}


def words_of(rng: Generator, alphabet: str) -> list[str]:
    """Short words from a few of the letters, so that many of them start alike."""
    letters = [alphabet[place] for place in rng.integers(len(alphabet), size=12)]
    return ["".join(pick(rng, *letters) for _ in range(rng.integers(1, 5))) for _ in range(40)]


def _case(family: str, words: list[str]) -> Case:
    return Case(
        family,
        f"res = factor({words!r}).codes + 1.0",
        f'icuSetCollate(locale = "root")\nres <- as.numeric(factor({r_literal(words)}))',
    )


def _draw(rng: Generator) -> Case:
    if rng.random() < 0.1:
        words = [word for letters in ALPHABETS.values() for word in words_of(rng, letters)[:2]]
        return _case("mixed", words)
    script = pick(rng, *ALPHABETS)
    return _case(script, words_of(rng, ALPHABETS[script]))


def _every_script() -> list[Case]:
    rng = default_rng(0)
    return [_case(script, words_of(rng, letters)) for script, letters in ALPHABETS.items()]


SUITES = [Suite("factor", _draw, _every_script, 0.5, printed=False, name="collation")]
