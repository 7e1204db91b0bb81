"""The formulas of `xtabs` and `ftable`. They are parsed, and never evaluated.

formula = [side] "~" side
side    = term {("+" | "-") term} | "cbind(" name {"," name} ")"
term    = name | "."
name    = a quoted name, or any text without an operator, a bracket or a quote
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rcompat._arguments import shown
from rcompat._input.observations.engines import find_column

_TOKEN = re.compile(
    r"""`(?P<a>[^`]+)` | "(?P<b>[^"]+)" | '(?P<c>[^']+)'
    | (?P<bare>[^\s~+\-*:/^|(),$`"'][^~+\-*:/^|(),$`"']*) | (?P<mark>\S)""",
    re.VERBOSE,
)
_QUOTING = "A name that holds such a character goes in backticks, as in `age (years)`"


class Term(NamedTuple):
    """A column to add or, after a minus, to remove. None is the dot: all other columns."""

    name: str | None
    added: bool = True


class Formula(NamedTuple):
    """`bound` says that the left side is a cbind() of columns."""

    left: list[Term]
    right: list[Term]
    bound: bool


class _Token(NamedTuple):
    text: str
    is_name: bool


def _tokens(formula: str) -> list[_Token]:
    tokens = []
    for match in _TOKEN.finditer(formula):
        kind = match.lastgroup or ""
        text = match[kind].rstrip() if kind == "bare" else match[kind]
        tokens.append(_Token(text, kind != "mark" and (kind, text) != ("bare", ".")))
    return tokens


def _problem(token: _Token, name_expected: bool) -> str:
    if token.is_name:
        return f"a + is missing before {shown(token.text)}"
    if token.text in "*:^/|":
        return f"interactions ({token.text}) are not allowed; join the columns with +. {_QUOTING}"
    if token.text in "($":
        return f"it is never evaluated, so compute a new column first. {_QUOTING}"
    wanted = "a column's name" if name_expected else "+"
    return f"{token.text!r} stands where {wanted} belongs. {_QUOTING}"


def _terms(tokens: Sequence[_Token], separators: str) -> list[Term]:
    terms, added = [], True
    for index, token in enumerate(tokens):
        if index % 2 == 0 and (token.is_name or token.text == "."):
            terms.append(Term(token.text if token.is_name else None, added))
        elif index % 2 == 1 and not token.is_name and token.text in separators:
            added = token.text != "-"
        else:
            raise ValueError(_problem(token, name_expected=index % 2 == 0))
    if tokens and len(tokens) % 2 == 0:
        raise ValueError(f"a column's name is missing after the last {tokens[-1].text}")
    return terms


def _parse(tokens: list[_Token]) -> Formula:
    tildes = [index for index, token in enumerate(tokens) if token == ("~", False)]
    if len(tildes) != 1:
        raise ValueError("it needs one ~, as in '~ exposure + outcome' or 'n ~ exposure + outcome'")
    left, right = tokens[: tildes[0]], tokens[tildes[0] + 1 :]
    if not right:
        raise ValueError("it names no column after the ~")
    bound = [*left[:2], *left[-1:]] == [("cbind", True), ("(", False), (")", False)]
    left_terms = _terms(left[2:-1], ",") if bound else _terms(left, "+-")
    return Formula(left_terms, _terms(right, "+-"), bound)


def parse(formula: object) -> Formula:
    if not isinstance(formula, str):
        raise TypeError(
            f"formula must be a string such as '~ exposure + outcome', not a "
            f"{type(formula).__name__}; the data frame goes in data="
        )
    try:
        return _parse(_tokens(formula))
    except ValueError as problem:
        raise ValueError(f"formula {shown(formula)} cannot be read: {problem}") from None


def resolve(terms: Sequence[Term], names: Sequence[str], taken: Sequence[Term]) -> list[str]:
    """The columns that one side stands for, each once. `taken` is the other side."""
    elsewhere = {find_column(term.name, names) for term in taken if term.name is not None}
    chosen: dict[str, None] = {}
    for term in terms:
        meant = [term.name] if term.name else [name for name in names if name not in elsewhere]
        for name in meant:
            if term.added:
                chosen[find_column(name, names)] = None
            else:
                chosen.pop(find_column(name, names), None)
    return list(chosen)
