"""A call of a public function, in a form that can be repeated in R."""

from typing import NamedTuple


class Call(NamedTuple):
    """`arguments` go under their Python names, as checked values that nobody else can change."""

    function: str
    arguments: dict[str, object]
