"""Whether the numbers of two calls are the same, role by role."""

import math
from typing import NamedTuple

from rcompat._calls.functions import FUNCTIONS
from rcompat._validation.answers.counts import Counts
from rcompat._validation.answers.description import answer_of
from rcompat._validation.answers.statistic import Facet, role_of
from rcompat._validation.comparer.fields import relative_error
from rcompat._validation.rules.kinds import RELATIVE_TOLERANCE

# Numbers of other libraries agree within this relative error, unless the user says otherwise.
USUAL_TOLERANCE = 1e-6
# A statistic or an estimate under this size is rounding alone.
_NOISE = 1e-12


class Allowance(NamedTuple):
    """A known reason for which R's own number is less exact than the usual tolerance."""

    reason: str
    cap: float


ITERATION = Allowance(
    "R ends the fit of a glm when its deviance has eight digits, and takes the standard errors "
    "from the step before. They, and what is built on them, may be off by 1e-3.",
    1e-3,
)
LOOSE_ROOT = Allowance(
    "R's conditional odds ratio and its limits are roots found to about four digits. Python's "
    "number is the true root of R's table, and within 1% of R's.",
    1e-2,
)


class Standard(NamedTuple):
    """What counts as the same. With an `rtol` of the user's, nothing more is allowed."""

    rtol: float | None = None
    ignored: frozenset[str] = frozenset()
    has_glm: bool = False


class Gap(NamedTuple):
    """One field's values at their worst place, and how they were judged."""

    field: str
    r: float
    python: float
    error: float
    agrees: bool
    allowance: Allowance | None = None
    place: int = 0


def _true_roots(facet: Facet) -> dict[str, list[float]]:
    assert isinstance(facet.data, Counts)
    names = ("conf_level", "alternative")
    options = {name: facet.options[name] for name in names if name in facet.options}
    table = facet.data.array()
    fisher_test = FUNCTIONS["fisher_test"].python
    answer = answer_of(lambda: fisher_test(table, **options, quirks=False), printed=False)
    return {name: answer.fields.get(f"res${name}", []) for name in ("estimate", "conf.int")}


def _scales(r: Facet, field: str) -> list[float]:
    """What an error in each value is measured by, where that is more than the value itself."""
    values = r.numbers[field]
    if field == "coefficients":
        return r.numbers["standard.errors"]
    if field == "conf.int" and r.kind in ("limits", "t", "correlation", "difference"):
        widths = [abs(high - low) for low, high in zip(values[::2], values[1::2], strict=True)]
        return [width if width < math.inf else 0.0 for width in widths for _ in range(2)]
    return [0.0] * len(values)


def _error(r: float, python: float, scale: float, field: str) -> float:
    if r != r and python != python:
        return 0.0
    if role_of(field) != "p_value" and max(abs(r), abs(python)) < _NOISE:
        return 0.0
    error = relative_error(python, r)
    return min(error, abs(r - python) / scale) if scale > 0 and error < math.inf else error


def _allowance(r: Facet, gap: Gap, standard: Standard) -> Allowance | None:
    is_iterated = r.kind in ("model", "limits") and r.options["link"] != "identity"
    if is_iterated or (r.kind == "adjustment" and standard.has_glm):
        # An error in a statistic grows in its p-value by about the square of that statistic.
        growth = 1 - 2 * math.log(gap.r) if role_of(gap.field) == "p_value" and gap.r > 0 else 1
        return ITERATION if gap.error <= ITERATION.cap * growth else None
    if r.options.get("estimator") == "conditional" and gap.error <= LOOSE_ROOT.cap:
        roots = _true_roots(r).get(gap.field, [])[gap.place :]
        if roots and relative_error(roots[0], gap.python) <= USUAL_TOLERANCE:
            return LOOSE_ROOT
    return None


def _gap(r: Facet, python: Facet, field: str, is_own: bool, standard: Standard) -> Gap:
    theirs, ours = r.numbers[field], python.numbers[field]
    if ours == theirs:
        return Gap(field, theirs[0], ours[0], 0.0, True)
    if len(ours) != len(theirs):
        return Gap(field, theirs[0], ours[0], math.inf, False)
    limit = RELATIVE_TOLERANCE if is_own else standard.rtol or USUAL_TOLERANCE
    others = r.also.get(field, theirs)
    gaps = []
    for place, (x, y, other, scale) in enumerate(
        zip(theirs, ours, others, _scales(r, field), strict=True)
    ):
        # R's confint() may have been asked for some of the coefficients only.
        error = 0.0 if r.kind == "limits" and x != x else _error(x, y, scale, field)
        gap = Gap(field, x, y, error, min(error, _error(other, y, 0, field)) <= limit, None, place)
        is_open = not gap.agrees and not is_own and standard.rtol is None
        if is_open and (allowance := _allowance(r, gap, standard)):
            gap = gap._replace(agrees=True, allowance=allowance)
        gaps.append(gap)
    return max(gaps, key=lambda gap: (not gap.agrees, gap.allowance is not None, gap.error))


def gaps_between(r: Facet, python: Facet, is_own: bool, standard: Standard) -> list[Gap]:
    """A gap for each field that both sides give. `is_own` tells that Python's are rcompat's."""
    shared = (field for field, values in r.numbers.items() if values and python.numbers.get(field))
    return [
        _gap(r, python, field, is_own, standard)
        for field in shared
        if role_of(field) not in standard.ignored
    ]
