"""What a call gave, in one flat form for R and for rcompat."""

from dataclasses import dataclass, field
from typing import Any, TypeAlias

# Numbers in R's column order, or text with None for NA. R's NULL is empty.
Values: TypeAlias = list[Any]
# The start of the error of an R process that died.
CRASHED = "R crashed"


@dataclass(frozen=True)
class Answer:
    """`fields` are keyed by path: `res$conf.int`, and `res$conf.int@conf.level` for attributes."""

    fields: dict[str, Values] = field(default_factory=dict)
    printed: str = ""
    warned: tuple[str, ...] = ()
    error: str | None = None
