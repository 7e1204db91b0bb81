"""Single values that carry R's attributes."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable
from typing import Any, NoReturn, Self

import numpy as np

from rcompat._storage import reduced, stored
from rcompat._tables import Table

Operation = Callable[[Any, Any], Any]


class Immutable:
    """Refuses assignment to attributes."""

    __slots__ = ()

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{name} cannot be set: a {type(self).__name__} is immutable")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{name} cannot be deleted: a {type(self).__name__} is immutable")


def _forward(operation: Operation) -> Operation:
    return lambda self, other: self._operate(operation, other)


def _reflected(operation: Operation) -> Operation:
    return lambda self, other: self._operate(lambda ours, theirs: operation(theirs, ours), other)


class Elementwise:
    """Arithmetic and comparison cell by cell, for a class that defines `_operate`."""

    __slots__ = ()

    def _operate(self, operation: Operation, other: Any) -> Any:
        """`operation(cells, other)`, where `cells` is this value as a Table."""
        raise NotImplementedError

    __add__, __radd__ = _forward(operator.add), _reflected(operator.add)
    __sub__, __rsub__ = _forward(operator.sub), _reflected(operator.sub)
    __mul__, __rmul__ = _forward(operator.mul), _reflected(operator.mul)
    __truediv__, __rtruediv__ = _forward(operator.truediv), _reflected(operator.truediv)
    __floordiv__, __mod__ = _forward(operator.floordiv), _forward(operator.mod)
    __pow__, __rpow__ = _forward(operator.pow), _reflected(operator.pow)
    __lt__, __le__ = _forward(operator.lt), _forward(operator.le)
    __gt__, __ge__ = _forward(operator.gt), _forward(operator.ge)

    def __eq__(self, other: Any) -> Any:
        if isinstance(other, numbers.Real):
            return self._operate(operator.eq, other)
        return super().__eq__(other)

    def __ne__(self, other: Any) -> Any:
        if isinstance(other, numbers.Real):
            return self._operate(operator.ne, other)
        return super().__ne__(other)

    def __hash__(self) -> int:
        return super().__hash__()

    def __neg__(self) -> Any:
        return self._operate(operator.mul, -1)

    def __abs__(self) -> Any:
        return self._operate(lambda cells, _: abs(cells), 0)

    def __round__(self, ndigits: int = 0) -> Any:
        return self._operate(round, ndigits)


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

    def format(self, digits: int | None = None) -> str:
        """The text of R's `print(x, digits = digits)`: the name above the number."""
        return Table({self.name: float(self)}).format(digits)


@stored
class ConfInt(Immutable, Elementwise, tuple[float, float]):
    """The pair `(lower, upper)`, with its `conf_level`.

    Arithmetic, `round` and comparison with a number act on each limit, as in R. With another
    tuple, `+` joins and comparisons are a tuple's.
    """

    conf_level: float

    def __new__(cls, lower: float, upper: float, conf_level: float) -> Self:
        interval = tuple.__new__(cls, (float(lower), float(upper)))
        object.__setattr__(interval, "conf_level", conf_level)
        return interval

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced("ConfInt", *self, self.conf_level)

    def _operate(self, operation: Operation, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return operation(np.array(self), other)
        if isinstance(other, tuple):
            try:
                return operation(tuple(self), tuple(other))
            except TypeError:  # Tuples have no such operation, so it goes limit by limit.
                pass
        if not isinstance(other, numbers.Real | list | tuple | Table):
            return NotImplemented
        result = operation(Table(self), other)
        if isinstance(other, Table) or result.shape != (2,) or result.dtype == bool:
            return result
        return ConfInt(result[0], result[1], self.conf_level)

    def format(self, digits: int | None = None) -> str:
        """The text of R's `print(x, digits = digits)`, with the level below the limits."""
        limits, level = Table(self).format(digits), Table(self.conf_level).format(digits)
        return f'{limits}\nattr(,"conf.level")\n{level}'

    @property
    def lower(self) -> float:
        return self[0]

    @property
    def upper(self) -> float:
        return self[1]
