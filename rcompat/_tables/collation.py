"""The order in which R sorts text in a UTF-8 locale (ICU's root collation), on any machine."""

import unicodedata

_PUNCTUATION = "\t\n\v\f\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$"


def collation_key(text: str) -> tuple[object, ...]:
    """Letters decide first, then accents, then case, with lower case ahead."""
    letters: list[tuple[int, int]] = []
    accents: list[int] = []
    cases: list[bool] = []
    for char in unicodedata.normalize("NFKD", text):
        if unicodedata.combining(char):
            accents.append(ord(char))
            continue
        for base in char.casefold():
            place = _PUNCTUATION.find(base)
            letters.append((0, place) if place >= 0 else (1 + base.isalnum(), ord(base)))
            accents.append(0)
            cases.append(char.isupper())
    return letters, accents, cases, text
