"""fisher.test on a table larger than 2×2: its options, its p-value and its refusal."""

import math
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from rcompat import _arguments
from rcompat._arguments import shown
from rcompat._numerics.arrays import Integers
from rcompat._numerics.conditional.last_bit import without_noise
from rcompat._numerics.kernel import obstacle
from rcompat._numerics.rxc.budget import OverBudget, in_quick_tables, plain_share
from rcompat._tables import Table, values_of
from rcompat._warnings import InputWarning, warn

if TYPE_CHECKING:
    from rcompat._numerics.rxc.estimate.precision import Estimate

HybridPars = tuple[float, ...]
_Answer = TypeVar("_Answer")

_HYBRID_NAMES = ("expect", "percent", "Emin")
_LARGEST_TOTAL = 2**53
# Both forecasts of work are rough, and an exact p-value is worth a wait. So the exact test gets so
# many times the work of the estimate, up to that of so many quick tables.
_PREFERENCE, _MOST_QUICK = 2, 25
# A table that is small enough for a census is often just beyond quick, so it gets at least this.
_LEAST_AFTER_CENSUS = 5
# What the name of the test gains when `precision` leads to an estimate.
ESTIMATED = " with estimated p-value"


def read_workspace(workspace: object) -> float:
    size = _arguments.number(workspace, "workspace")
    if not 0 < size < math.inf:
        raise ValueError(f"workspace must be positive and finite, not {shown(workspace)}")
    return size


def read_precision(precision: object) -> float | None:
    if precision is None:
        return None
    share = _arguments.number(precision, "precision")
    if not 0 < share < 1:
        raise ValueError(
            f"precision must be a relative standard error above 0 and below 1, such as 0.01 for "
            f"1%, not {shown(precision)}"
        )
    return share


def read_control(control: object) -> dict[str, float]:
    """R's one setting, if it was given. An empty list stands for R's `list()`."""
    if control is None or (isinstance(control, list | tuple) and not control):
        return {}
    if not isinstance(control, Mapping):
        raise TypeError(f"control must be a dict such as {{'mult': 30}}, not {shown(control)}")
    if unknown := [key for key in control if key != "mult"]:
        warn(InputWarning, f"control's {shown(unknown)} is ignored, as in R: only 'mult' is known")
    if "mult" not in control:
        return {}
    return {"mult": _arguments.number(control["mult"], "control['mult']", 2, 2**31 - 1)}


def _three_values(pars: object) -> list[object]:
    wanted = "hybridPars must be three numbers, (expect, percent, Emin)"
    if isinstance(pars, Mapping):
        if set(pars) != set(_HYBRID_NAMES):
            raise ValueError(f"{wanted}, under just those names, not {shown(list(pars))}")
        return [pars[name] for name in _HYBRID_NAMES]
    values = pars.tolist() if hasattr(pars, "tolist") else pars
    if not isinstance(values, list | tuple):
        raise TypeError(f"{wanted}, not {shown(pars)}")
    if len(values) != 3:
        raise ValueError(f"{wanted}, not {shown(pars)}")
    return list(values)


def read_hybrid_pars(pars: object) -> HybridPars:
    expect, percent, least = _three_values(pars)
    expect = _arguments.number(expect, "hybridPars' expect")
    if expect <= 0:
        raise ValueError(f"hybridPars' expect must be above 0, not {expect:g}")
    percent = _arguments.number(percent, "hybridPars' percent", 0, 100)
    return expect, percent, _arguments.number(least, "hybridPars' Emin", 0)


def hybrid_variant(pars: HybridPars) -> str:
    """What R appends to the name of the test."""
    expect, percent, least = (f"{value:g}".replace("inf", "Inf") for value in pars)
    return f" hybrid using asym.chisq. iff (exp={expect}, perc={percent}, Emin={least})"


def _whole_counts(counts: Table) -> Integers:
    total = values_of(counts).sum(dtype=np.float64)
    if total > _LARGEST_TOTAL:
        raise ValueError(
            f"x has a total of {total:.4g}, but a table larger than 2x2 may have at most 2**53, "
            f"and fewer with simulate_p_value=True; at this size use chisq_test"
        )
    return values_of(counts).astype(np.int64)


def _within_budget(method: Callable[..., _Answer], *arguments: object) -> _Answer | None:
    """None past the budget: an error raised in here would keep the network's arrays alive."""
    try:
        with np.errstate(all="ignore"):
            return method(*arguments)
    except (OverBudget, MemoryError):
        return None


def _refusal(
    table: Integers, kind: str, workspace: float, advice: str, note: str = ""
) -> ValueError:
    return ValueError(
        f"x, a {'x'.join(map(str, table.shape))} table of {table.sum():,} counts, is too large for "
        f"the {kind} p-value with workspace={workspace:g}. Pass {advice}, or a larger workspace to "
        f"allow more work{note}"
    )


def p_value(counts: Table, hybrid_pars: HybridPars | None, workspace: float) -> float:
    """The exact p-value of whole counts, or with `hybrid_pars` the hybrid one."""
    from rcompat._numerics.rxc.exact import exact_p_value

    table = _whole_counts(counts)
    if hybrid_pars is None:
        found = _within_budget(exact_p_value, table, workspace)
    else:
        from rcompat._numerics.rxc.hybrid import Cochran, hybrid_p_value

        found = _within_budget(hybrid_p_value, table, Cochran(*hybrid_pars), workspace)
    if found is None:
        kind, instead = ("exact", "") if hybrid_pars is None else ("hybrid", " in place of hybrid")
        advice = (
            f"precision=0.01{instead} for an estimate with a standard error of 1%, "
            f"simulate_p_value=True for R's simulation"
        )
        note = ""
        if obstacle() and plain_share(workspace) < 1:
            note = f". {obstacle()}, so less work is allowed; workspace=2e7 lifts that limit"
        raise _refusal(table, kind, workspace, advice, note)
    return without_noise(found)


def percent(share: float) -> str:
    return f"{float(f'{100 * share:.2g}'):g}%"


def _exact_or_estimate(table: Integers, precision: float, workspace: float) -> "float | Estimate":
    """The exact p-value, unless it takes much more counted work than the estimate is to take."""
    from rcompat._numerics.rxc.exact import exact_p_value

    if (exact := _within_budget(exact_p_value, table, workspace, 1)) is not None:
        return exact
    from rcompat._numerics.rxc.estimate.precision import estimates

    tried = 1.0
    for found, work in estimates(table, precision, workspace):
        allowed = min(_PREFERENCE * in_quick_tables(work, workspace), _MOST_QUICK)
        if found.is_from_census:
            allowed = max(allowed, _LEAST_AFTER_CENSUS)
        # The search starts afresh, so it is tried again only with much more work.
        if allowed > 1.5 * tried:
            tried = allowed
            if (exact := _within_budget(exact_p_value, table, workspace, allowed)) is not None:
                return exact
    return found


def _shortfall(found: "Estimate", precision: float) -> str:
    error = f"the p-value's relative standard error is {percent(found.relative_error)}"
    doubt = ""
    if not found.is_steady:
        doubt = " A few draws dominate the estimate, so its true error may be larger still."
    if found.unseen:
        return (
            f"precision={precision:g} was not reached: {error}. The counts gather in a few cells, "
            f"so the draws may miss some tables as extreme as x, and the estimate may be too low. "
            f"The error allows {percent(found.unseen)} for that.{doubt} Without precision, a "
            f"larger workspace may give the exact p-value"
        )
    return (
        f"precision={precision:g} was not reached within the budget: {error}.{doubt} "
        f"A larger workspace allows more work"
    )


def p_value_within(counts: Table, precision: float, workspace: float) -> tuple[float, float | None]:
    """The exact p-value if that comes sooner. Otherwise an estimate, with its relative error."""
    table = _whole_counts(counts)
    if (found := _within_budget(_exact_or_estimate, table, precision, workspace)) is None:
        advice = "simulate_p_value=True in place of precision for R's simulation"
        raise _refusal(table, "estimated", workspace, advice)
    if isinstance(found, float):
        return without_noise(found), None
    if not found.meets(precision):
        warn(InputWarning, _shortfall(found, precision))
    return math.exp(found.log_p_value), found.relative_error
