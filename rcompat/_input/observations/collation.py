"""The order in which R sorts text in a UTF-8 locale (ICU's root collation), on any machine.

Three levels of comparison, as in Unicode Technical Standard 10. Spaces, punctuation, common
symbols, digits and the Latin and Cyrillic letters have ICU's places; other characters follow in
the order of their code points.
"""

import unicodedata
from functools import lru_cache

_SYMBOLS = (
    "\t\n\v\f\r _-\u2010\u2012–—,、;:!¡?¿.。·'\u2018\u2019\u201a\u2039\u203a\"“”„«»"
    "()[]{}§¶@*/\\&#%‰†‡•"
    "\u2032`\u00b4^¯¨\u00b8°©®←→↑↓↔+±÷×<=>¬|¦~−\u2044∞≈≤≥♀♂✓✗"
)
_CURRENCIES = "¤¢$£¥€₹"
_ACCENTS = (
    "\u0313\u0314\u0301\u0300\u0306\u0302\u030c\u030a\u0308\u030b\u0303\u0307\u0338\u0327\u0328"
    "\u0304\u0335\u0309\u031b\u0323"
)
# Letters that ICU takes apart although Unicode does not.
_SPELLED_OUT = str.maketrans(
    {"ø": "o\u0338", "đ": "d\u0335", "ħ": "h\u0335", "ł": "l\u0335", "ґ": "\u0433\u036f"}
    | {"æ": "a\u036fe", "œ": "o\u036fe", "ß": "s\u036fs", "ð": "d\u036f", "ς": "\u03c3"}
)
# Letters in their own right, each with the letter that it follows.
_FOLLOWS = {"ə": "e", "\u0131": "i", "ŋ": "n", "ŧ": "t", "є": "\u0435", "ђ": "д", "љ": "л"}
_FOLLOWS |= {"\u0456": "и", "\u0455": "з", "й": "и", "\u0458": "й", "њ": "н", "ћ": "т", "џ": "ч"}

_Weights = tuple[tuple[tuple[float, ...], ...], tuple[int, ...], tuple[int, ...]]


def _primary(char: str) -> tuple[float, ...]:
    if char in _SYMBOLS:
        return 0, _SYMBOLS.index(char)
    if char in _CURRENCIES:
        return 2, _CURRENCIES.index(char)
    if char in _FOLLOWS:
        return 3, ord(_FOLLOWS[char]), char == "й"
    return 3 if char.isalnum() else 1, ord(char)


@lru_cache(maxsize=4096)
def _weights(char: str) -> _Weights:
    """A character's part in the letters, the accents and the case of a key."""
    if unicodedata.category(char) in ("Cc", "Cf") and char not in _SYMBOLS:
        return (), (), ()
    small = char.lower()
    whole = small in _FOLLOWS or small in _SYMBOLS
    parts = small if whole else unicodedata.normalize("NFKD", small).lower()
    case = 2 * (char != small) + (not unicodedata.is_normalized("NFKC", char))
    parts = parts.translate(_SPELLED_OUT)
    letters = tuple(_primary(part) for part in parts if not unicodedata.combining(part))
    accents = tuple(
        (_ACCENTS.find(part) + 1 or ord(part)) if unicodedata.combining(part) else 0
        for part in parts
    )
    return letters, accents, (case,) * len(letters)


def collation_key(text: str) -> tuple[object, ...]:
    """Letters decide first, then accents, then case, with lower case ahead."""
    letters: list[tuple[float, ...]] = []
    accents: list[int] = []
    cases: list[int] = []
    for its_letters, its_accents, its_cases in map(_weights, unicodedata.normalize("NFC", text)):
        letters += its_letters
        accents += its_accents
        cases += its_cases
    return letters, accents, cases, text
