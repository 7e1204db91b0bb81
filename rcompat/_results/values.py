"""Single values that carry R's attributes."""

from __future__ import annotations

from typing import Any, NoReturn, Self

from rcompat._storage import reduced, stored


class Immutable:
    """Refuses assignment to attributes."""

    __slots__ = ()

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{name} cannot be set: a {type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{name} cannot be deleted: a {type(self).__name__} is immutable")


@stored
class Number(Immutable, float):
    """A float with R's name for it, such as `X-squared`, at `name`."""

    __slots__ = ("name",)
    name: str

    def __new__(cls, value: float, name: str) -> Self:
        number = float.__new__(cls, value)
        object.__setattr__(number, "name", name)
        return number

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced("Number", float(self), self.name)


@stored
class ConfInt(Immutable, tuple[float, float]):
    """The pair `(lower, upper)`, with its `conf_level`."""

    conf_level: float

    def __new__(cls, lower: float, upper: float, conf_level: float) -> Self:
        interval = tuple.__new__(cls, (float(lower), float(upper)))
        object.__setattr__(interval, "conf_level", conf_level)
        return interval

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced("ConfInt", *self, self.conf_level)

    @property
    def lower(self) -> float:
        return self[0]

    @property
    def upper(self) -> float:
        return self[1]
