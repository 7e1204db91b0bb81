"""A call of a public function, in a form that can be repeated in R."""

from typing import NamedTuple

from rcompat._settings import DEFAULTS, Settings
from rcompat._storage import stored_tuple


@stored_tuple
class Call(NamedTuple):
    """`arguments` go under their Python names, as checked values that nobody else can change.

    `stream` is the random stream just before a call that simulates: the number given to
    `set_seed` if nothing has been drawn since, or else the integers of R's `.Random.seed`.
    `settings` are the options at the time of the call, which a result fills in.
    """

    function: str
    arguments: dict[str, object]
    stream: int | tuple[int, ...] | None = None
    settings: Settings = DEFAULTS
