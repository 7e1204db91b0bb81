"""A statistical call of either language, in the one form that `compare` pairs."""

import math
import re
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from rcompat._validation.answers.counts import Counts
from rcompat._validation.answers.samples import Sample, Samples, column_order

Data: TypeAlias = Counts | Samples
Numbers: TypeAlias = dict[str, list[float]]

# The role of a number, by the name of its field. Any other number is an estimate.
_ROLES = {
    "p_value": r"p\.value|(^|\$)p(\.adj)?$",
    "limits": r"conf\.(int|low|high)|lower|upper",
    "df": r"(parameter|df)$",
    "statistic": r"(^|[$.])statistic$",
    "standard_errors": r"^standard\.errors$",
    "coefficients": r"^coefficients$",
    "estimate": "",
}
ROLES = tuple(_ROLES)
# An option of a Fisher test, which tells that the script takes the p-value out of its result.
WANTS_P_VALUE = "wants_p_value"


@cache
def role_of(field: str) -> str:
    return next(role for role, pattern in _ROLES.items() if re.search(pattern, field))


class Facet(NamedTuple):
    """One question that a call answers. Facets of the same `kind` can be compared.

    Attributes:
        options: The choices that bear on the numbers, with R's names and values.
        numbers: The results, under the names of R's fields.
        also: Other values that count as R's: rcompat's, where `check` accepts them.
        is_main: Whether a port must give it. A call is ported if one main facet of it is.
        part: From 1, where a port needs one facet for each of several rows. 0 is the whole call.
    """

    kind: str
    data: Data
    options: dict[str, Any]
    numbers: Numbers
    also: Numbers = {}  # noqa: RUF012 - nothing changes it
    is_main: bool = True
    part: int = 0


class Statistic(NamedTuple):
    """One call. If it has no facets it cannot be compared, and `remark` says why.

    Attributes:
        function: Its name, with its package or module.
        cell: In a notebook, the cell in which `line` counts.
        within: In R, the function that the script itself called, if that is another. In Python,
            the function whose result was asked for its limits.
        loop_pass: In a loop or a batch, what tells this call from the others.
        rcompat_call: The call of rcompat's that gives its numbers, if there is one.
        headline: Its main figure, in words.
    """

    function: str
    line: int
    facets: tuple[Facet, ...] = ()
    cell: int | None = None
    within: str = ""
    loop_pass: str = ""
    rcompat_call: str = ""
    remark: str = ""
    headline: str = ""

    @property
    def name(self) -> str:
        return self.function.rpartition("::")[2]


def numbers_of(**values: Any) -> Numbers:
    """Scalars or sequences as lists of floats. An underscore in a name stands for R's dot."""
    return {
        name.replace("_", "."): list(map(float, value if _is_many(value) else [value]))
        for name, value in values.items()
        if value is not None
    }


def _is_many(value: Any) -> bool:
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def of_model(
    kind: str,
    columns: list[Sample],
    order_by: list[float],
    options: dict[str, Any],
    fields: Numbers,
) -> Facet:
    """A fit, from the summaries of its response, of its columns and then of any offset."""
    order = column_order(columns[1:], order_by)
    numbers = {}
    for name, values in fields.items():
        each = len(values) // len(order)
        numbers[name] = [values[i * each + j] for i in order for j in range(each)]
    groups = columns[0], *(columns[1 + i] for i in order), *columns[1 + len(order) :]
    return Facet(kind, Samples(groups), options, numbers)


def as_plain(value: Any) -> Any:
    """Records as lists, and numbers that JSON lacks as text."""
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    if isinstance(value, dict):
        return {key: as_plain(entry) for key, entry in value.items()}
    return list(map(as_plain, value)) if isinstance(value, list | tuple) else value


def _sample(plain: list[Any]) -> Sample:
    return Sample(str(plain[0]), *map(float, plain[1:]))


def _data(plain: list[Any]) -> Data:
    if len(plain) == len(Samples._fields):
        groups, differences = plain
        return Samples(tuple(map(_sample, groups)), differences and _sample(differences))
    cells, shape, labels, titles = plain
    labels = tuple(entry and tuple(entry) for entry in labels)
    return Counts(tuple(map(float, cells)), tuple(shape), labels, tuple(titles))


def _numbers(plain: dict[str, Any]) -> Numbers:
    return {name: list(map(float, values)) for name, values in plain.items()}


def from_plain(plain: list[Any]) -> Statistic:
    """The statistic that JSON gives back as a list. A later field may be absent."""
    function, line, facets, *rest = plain
    made = tuple(
        Facet(kind, _data(data), options, _numbers(numbers), _numbers(also), *flags)
        for kind, data, options, numbers, also, *flags in facets
    )
    return Statistic(function, line, made, *rest)
