"""Whether the numbers of two calls are the same, role by role."""

import math
from typing import NamedTuple

from rcompat._calls.functions import FUNCTIONS
from rcompat._validation.answers.counts import Counts
from rcompat._validation.answers.description import answer_of
from rcompat._validation.answers.statistic import WANTS_P_VALUE, Facet, role_of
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


# On 700 generated fits, the worst errors were 2.2e-4 and 3.4e-5.
ITERATION = Allowance(
    "R takes the standard errors of a glm from the step before its last. They, and the statistics "
    "behind its p-values and limits, may be off by 1e-3.",
    1e-3,
)
SLOW_ITERATION = Allowance(
    "With a link that is not the family's usual one, R ends the fit of a glm early. A coefficient "
    "may be off by 1e-4 of itself or of its standard error.",
    1e-4,
)
LOOSE_ROOT = Allowance(
    "R's conditional odds ratio and its limits are roots found to about four digits. Python's "
    "number is the true root of R's table, and within 1% of R's.",
    1e-2,
)
_USUAL_LINKS = ("gaussian", "identity"), ("binomial", "logit"), ("poisson", "log")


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


def _allowed(r: Facet, gap: Gap, standard: Standard) -> Gap:
    """The gap as one that agrees, if an allowance covers it."""
    model = (r.options["family"], r.options["link"]) if r.kind in ("model", "limits") else None
    allowance, error = None, gap.error
    if gap.field == "coefficients":
        allowance = None if model in _USUAL_LINKS else SLOW_ITERATION
    elif model not in (None, _USUAL_LINKS[0]) or (r.kind == "adjustment" and standard.has_glm):
        allowance = ITERATION
        if role_of(gap.field) == "p_value" and gap.r > 0:
            # An error in a statistic grows in its p-value by about the square of that statistic.
            error /= 1 - 2 * math.log(gap.r)
    elif r.options.get("estimator") == "conditional" and error <= LOOSE_ROOT.cap:
        roots = _true_roots(r).get(gap.field, [])[gap.place :]
        if roots and relative_error(roots[0], gap.python) <= USUAL_TOLERANCE:
            allowance = LOOSE_ROOT
    if allowance and error <= allowance.cap:
        return gap._replace(agrees=True, allowance=allowance, error=error)
    return gap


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
        gaps.append(_allowed(r, gap, standard) if is_open else gap)
    return max(gaps, key=lambda gap: (not gap.agrees, gap.allowance is not None, gap.error))


def gaps_between(r: Facet, python: Facet, is_own: bool, standard: Standard) -> list[Gap]:
    """A gap for each field that both sides give. `is_own` tells that Python's are rcompat's."""
    ignored = standard.ignored
    if r.options.get(WANTS_P_VALUE) and python.options.get(WANTS_P_VALUE):
        ignored |= {"estimate"}
    shared = (field for field, values in r.numbers.items() if values and python.numbers.get(field))
    return [
        _gap(r, python, field, is_own, standard)
        for field in shared
        if role_of(field) not in ignored
    ]
