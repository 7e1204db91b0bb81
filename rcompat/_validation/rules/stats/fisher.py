"""Where `fisher_test` departs from R, and how far R's own r×c p-value can be trusted."""

import math
import warnings
from typing import Any

import numpy as np

from rcompat._calls import Call
from rcompat._input.shapes.two_way import read_table_or_pair
from rcompat._numerics.arrays import Integers
from rcompat._numerics.rxc import plan
from rcompat._numerics.rxc.budget import DEFAULT_WORKSPACE, Budget, OverBudget
from rcompat._numerics.rxc.hybrid import Cochran, hybrid_p_value, margins_as_in_r
from rcompat._numerics.rxc.network import first_stage, next_stage, reversed_arcs
from rcompat._numerics.rxc.paths import Paths, empty_path, paths_into
from rcompat._r.stats.parts.fisher_rxc import ESTIMATED, read_hybrid_pars, read_workspace
from rcompat._tables import values_of
from rcompat._validation.answers.answer import CRASHED, Answer, Values
from rcompat._validation.rules.kinds import (
    PRINTOUT,
    REFUSES,
    Departure,
    Rules,
    Tolerance,
    by,
    overflows,
    stops_with,
)
from rcompat._validation.rules.shared import fisher_ties, search_tie

_LARGEST_INTEGER = 2**31 - 1


def counts_in(call: Call) -> Integers:
    """The table of a call that takes it as `x`, or as the two vectors `x` and `y`."""
    x, y = call.arguments["x"], call.arguments.get("y")
    with warnings.catch_warnings(action="ignore"):
        table, _ = read_table_or_pair(x, y, keep_unused=call.function == "fisher_test")
    return np.asarray(np.rint(values_of(table)), dtype=np.int64)


def network_table(call: Call) -> Integers | None:
    """The counts, if this call runs R's network on more than one table."""
    arguments = call.arguments
    if "x" not in arguments or arguments.get("simulate_p_value"):
        return None
    counts = counts_in(call)
    if counts.ndim != 2 or counts.shape == (2, 2):
        return None
    return counts if min(plan.without_empty_lines(counts).shape) > 1 else None


def error_of_r(call: Call, p_value: Values) -> float:
    """R's own error, which is nothing to speak of on 2×2 tables and on small ones."""
    table = network_table(call)
    if table is None:
        return 0.0
    merging = 1e-6 if plan.log_most_tables(*margins_as_in_r(table)) > math.log(1e6) else 0.0
    return float(max(merging, 1e-13 * table.sum()) * p_value[0])


def _log_most_alike(into: Paths, nodes: Integers) -> float:
    """The log of the largest number of equally likely paths into one of these nodes."""
    most = 0.0
    for start, stop in into.spans[nodes]:
        masses, logs = np.diff(into.masses[start:stop]), into.logs[start + 1 : stop]
        most = (np.log(masses[masses > 0]) - logs[masses > 0]).max(initial=most)
    return most


def overflows_path_count(table: Integers, workspace: float) -> bool:
    """Whether more equally likely paths reach a node than R's 32-bit counter can hold."""
    limit = math.log(_LARGEST_INTEGER)
    rows, columns = margins_as_in_r(table)
    if plan.log_most_tables(rows, columns[:-1]) < limit:
        return False
    threshold = plan.log_observed(plan.without_empty_lines(table)) + plan.TIE_MARGIN
    stage, into, budget = first_stage(rows), empty_path(), Budget()
    budget.bytes = min(budget.bytes, 2**28 + 16 * workspace)
    try:
        for filled in range(len(columns) - 2):
            layer, stage = next_stage(stage, columns[filled:], threshold, budget)
            arcs = reversed_arcs(layer.arcs, stage, budget)
            into = paths_into(stage, arcs, into, threshold, budget)
            if _log_most_alike(into, stage.order) > limit:
                return True
    except OverBudget:
        pass  # R lists these same paths, so it has run out of workspace too
    return False


def _miscounts(call: Call, answer: Answer) -> bool:
    if answer.error:
        return overflows(call, answer)
    table = network_table(call)
    workspace = read_workspace(call.arguments.get("workspace", DEFAULT_WORKSPACE))
    return table is not None and overflows_path_count(table, workspace)


def _may_round_either_way(call: Call, answer: Answer) -> bool:
    """Whether R's error reaches across a step of the four digits that it prints."""
    p_value = answer.fields.get("res$p.value", [1.0])
    error = error_of_r(call, p_value)
    return f"{p_value[0] - error:.4g}" != f"{p_value[0] + error:.4g}"


def _drops_paths(call: Call, answer: Answer) -> bool:
    """Whether the hybrid test approximates a sparse table, and R's p-value is the smaller."""
    table, rule = (
        network_table(call),
        read_hybrid_pars(call.arguments.get("hybridPars", (5, 80, 1))),
    )
    if table is None or not call.arguments.get("hybrid") or rule[2] >= 1 or table.mean() > 2:
        return False
    ours = hybrid_p_value(table, Cochran(*rule), DEFAULT_WORKSPACE)
    return bool(answer.fields.get("res$p.value", [1.0])[0] < ours)


def _ties(call: Call, roots: Values) -> list[bool] | bool:
    """For a batch, each of its tables is asked."""
    if "x" in call.arguments:
        return fisher_ties(counts_in(call).ravel().tolist(), call)
    columns: Any = [call.arguments[name] for name in "abcd"]
    return [fisher_ties(cells, call) for cells in zip(*columns, strict=True)]


GIVES_UP = Departure(
    "fisher-gives-up",
    REFUSES,
    "R refuses counts past 2**31 and odds ratios past 4.5e15, and can run out of time or memory.",
    stops_with("too large to be integer", "not of opposite sign", "time limit", "cannot allocate"),
    route=by("fisher_by_definition"),
)


NETWORK_FAILS = Departure(
    "fisher-rxc-fails",
    REFUSES,
    "R runs out of workspace on this r×c table, and stops with a FEXACT error.",
    stops_with("FEXACT", "'mult * ldkey'"),
    route=by("fisher_with_room"),
)


CRASHES = Departure(
    "fisher-rxc-crashes",
    REFUSES,
    "R crashes on an r×c table whose total just fills the workspace, or passes 2**31.",
    stops_with(CRASHED),
    route=by("fisher_of_rxc"),
)


MISCOUNTS = Departure(
    "fisher-rxc-overflows",
    rf"p\.value$|^({PRINTOUT}|{REFUSES})$",
    "R's 32-bit count of equally likely tables overflows, so its p-value is too small, or from "
    "R 4.4.3 on it stops; rcompat counts in doubles.",
    _miscounts,
    route=by("fisher_of_rxc"),
)


PRINTED_TIE = Departure(
    "fisher-rxc-tie",
    rf"^{PRINTOUT}$",
    "The r×c p-value lies halfway between two printed ones, where R's rounding error picks "
    "the last digit; rcompat prints the exact value as R would.",
    _may_round_either_way,
    route=by("fisher_without_noise"),
)


DROPS_PATHS = Departure(
    "fisher-hybrid-sparse",
    rf"p\.value$|^{PRINTOUT}$",
    "If hybridPars lets a very sparse table be approximated, R's private bounds drop some paths "
    "first; rcompat approximates them all, so its p-value is larger.",
    _drops_paths,
)
NETWORK_ERROR = Tolerance(
    r"p\.value$",
    "Larger than 2×2 only. Past a million tables, R's pooling of near ties shows: 1e-6 is "
    "allowed. R's log factorials are a running sum: 1e-13 times the total count is allowed.",
    "2.3e-7 from near ties; 7e-15 times the total",
    cap=1e-5,
    allowance=error_of_r,
)
IS_ESTIMATED = Departure(
    "fisher-precision",
    rf"^res(\$method|\$p\.value\.se|@names)$|^{PRINTOUT}$",
    "R has no precision argument, so it simulates the p-value instead, with no standard error.",
    lambda call, answer: "precision" in call.arguments,
    own_words=ESTIMATED,
)
ESTIMATED_P_VALUE = IS_ESTIMATED._replace(
    paths=r"^res\$p\.value$",
    reason="With precision, the p-value is rcompat's own estimate, which R has no way to repeat.",
    own_words="",
    route=by("fisher_for_an_estimate"),
)
SEARCH_TIE = search_tie(r"\$(estimate|conf\.(int|low|high))$", _ties)


RULES: Rules = {
    "fisher_test": (
        SEARCH_TIE,
        GIVES_UP,
        NETWORK_FAILS,
        CRASHES,
        MISCOUNTS,
        PRINTED_TIE,
        DROPS_PATHS,
        NETWORK_ERROR,
        IS_ESTIMATED,
        ESTIMATED_P_VALUE,
    ),
}
WITHOUT_QUIRKS = {"fisher_test": by("fisher_without_faults")}
