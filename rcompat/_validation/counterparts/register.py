"""The Python functions that `compare` watches in a port. Adding one is one `counterpart`."""

from collections.abc import Callable, Iterator, Mapping
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeAlias

from rcompat._validation.answers.statistic import Facet

# From the arguments of a call, with their defaults, and its result, this gives each statistic in
# it: a facet, or several facets that belong together.
Reader: TypeAlias = Callable[[SimpleNamespace, Any], Iterator[Facet | tuple[Facet, ...]]]
# From R's value of an option, this gives the argument that does the same, or None if none does.
Advice: TypeAlias = Callable[[Any], str | None]
# In advice, this stands for the total of the counts.
TOTAL = "{total}"


class Instead(str):
    """Advice that names another function to call, as no argument of this one will do."""


class Counterpart(NamedTuple):
    """`name` is the function's public name, and `home` the module that defines or exports it."""

    name: str
    home: str
    attribute: str
    read: Reader
    advice: Mapping[str, Advice]


COUNTERPARTS: dict[str, Counterpart] = {}


def counterpart(home: str, *attributes: str, **advice: Advice) -> Callable[[Reader], Reader]:
    """Register the reader of some functions or methods, with the advice for each option."""

    def register(read: Reader) -> Reader:
        for attribute in attributes:
            name = f"{home}.{attribute.removesuffix('.__init__')}"
            COUNTERPARTS[name] = Counterpart(name, home, attribute, read, advice)
        return read

    return register


def keyword(name: str, spelling: Mapping[Any, Any] | None = None) -> Advice:
    """Advice to pass R's value, or its entry in `spelling`, under this name."""

    def advice(value: Any) -> str | None:
        if spelling is not None and value not in spelling:
            return None
        return f"{name}={value if spelling is None else spelling[value]!r}"

    return advice


def inverse(spelling: Mapping[Any, Any]) -> dict[Any, Any]:
    return {theirs: ours for ours, theirs in spelling.items()}
