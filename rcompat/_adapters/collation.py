"""The order in which R sorts levels in a UTF-8 locale, on any machine: ICU's root collation.

Plain ASCII is sorted here. ICU itself is loaded only when a label has some other character.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

# The printable characters of ASCII, in the order observed in R.
_ASCII = " _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz"
_PLACES = {ord(char): place for place, char in enumerate(_ASCII)}


def _ascii_key(text: str) -> tuple[str, str]:
    """The letters decide first. Then the case does, with lower case ahead."""
    return text.lower().translate(_PLACES), text.swapcase()


@cache
def _unicode_key() -> Callable[[str], Any]:
    """ICU's sort key. Where ICU has no wheel, the Unicode algorithm on which it is based."""
    try:
        from icu import Collator, Locale
    except ImportError:
        import pyuca

        key: Callable[[str], Any] = pyuca.Collator().sort_key
    else:
        key = Collator.createInstance(Locale.getRoot()).getSortKey
    return key


def text_order(texts: Sequence[str]) -> list[int]:
    """The positions of the texts in sorted order. As in R, a tie keeps the order given."""
    is_plain = all(text.isascii() and text.isprintable() for text in texts)
    key = _ascii_key if is_plain else _unicode_key()
    return sorted(range(len(texts)), key=lambda place: key(texts[place]))


def level_order(values: Sequence[Any], labels: Sequence[str | None]) -> list[int]:
    """Numbers and dates sort by value; text, and any mixture, by its labels."""
    if not any(isinstance(value, str | bytes) for value in values):
        try:
            return sorted(range(len(values)), key=values.__getitem__)
        except TypeError:
            pass
    return text_order([label or "" for label in labels])
