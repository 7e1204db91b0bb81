"""R's rules for the names of columns, as the help pages of make.names and make.unique give them."""

import re
from collections.abc import Iterable, Sequence

_RESERVED = re.compile(
    "if|else|repeat|while|function|for|in|next|break|TRUE|FALSE|NULL|Inf|NaN"
    "|NA(_(integer|real|complex|character)_)?"
)


def syntactic(name: str) -> str:
    """The name with a dot for each character that R's names lack, and an X where one must lead."""
    if not (name[:1].isalpha() or re.match(r"\.(?!\d)", name)):
        name = "X" + name
    name = "".join(char if _may_stand_in_a_name(char) else "." for char in name)
    return name + "." if _RESERVED.fullmatch(name) else name


def _may_stand_in_a_name(char: str) -> bool:
    # The vowel signs of scripts such as Devanagari and Thai are letters to R, but not to Python.
    is_vowel_sign = char > "\u036f" and ("a" + char).isidentifier() and not char.isnumeric()
    return char.isalpha() or char.isdecimal() or char in "._" or is_vowel_sign


def made_unique(names: Iterable[str], separator: str = ".") -> list[str]:
    """The names, with 1, 2, ... after those that repeat an earlier one."""
    names = list(names)
    taken, result = set(names), []
    counts: dict[str, int] = {}
    for name in names:
        new = name
        while name in counts and new in taken:
            counts[name] += 1
            new = f"{name}{separator}{counts[name]}"
        counts.setdefault(name, 0)
        taken.add(new)
        result.append(new)
    return result


def column_names(names: Sequence[str]) -> list[str]:
    """Syntactic and unique names. A name that needs no change has the first claim to itself."""
    valid = list(map(syntactic, names))
    order = sorted(range(len(names)), key=lambda place: valid[place] != names[place])
    placed = dict(zip(order, made_unique(valid[place] for place in order), strict=True))
    return [placed[place] for place in range(len(names))]
