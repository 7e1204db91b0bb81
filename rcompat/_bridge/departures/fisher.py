"""Where `fisher_test` departs from R."""

from rcompat._bridge.answer import Answer
from rcompat._bridge.rules import PRINTOUT, REFUSES, Departure
from rcompat._bridge.rxc import error_of_r, network_table, overflows_path_count
from rcompat._bridge.session import CRASHED
from rcompat._numerics.rxc.budget import DEFAULT_WORKSPACE
from rcompat._rcode.call import Call
from rcompat._stats.fisher_rxc import read_workspace


def _gives_up(call: Call, answer: Answer) -> bool:
    signs = ("too large to be integer", "not of opposite sign", "time limit", "cannot allocate")
    return any(sign in (answer.error or "") for sign in signs)


def _network_fails(call: Call, answer: Answer) -> bool:
    return any(sign in (answer.error or "") for sign in ("FEXACT", "'mult * ldkey'"))


def _miscounts(call: Call, answer: Answer) -> bool:
    table = network_table(call)
    workspace = read_workspace(call.arguments.get("workspace", DEFAULT_WORKSPACE))
    return table is not None and overflows_path_count(table, workspace)


def _may_round_either_way(call: Call, answer: Answer) -> bool:
    """Whether R's error reaches across a step of the four digits that it prints."""
    p_value = answer.fields["res$p.value"]
    error = error_of_r(call, p_value)
    return f"{p_value[0] - error:.4g}" != f"{p_value[0] + error:.4g}"


DEPARTURES = [
    Departure(
        "fisher-gives-up",
        "fisher_test",
        REFUSES,
        "R refuses counts past 2**31 and odds ratios past 4.5e15; rcompat gives the answer.",
        _gives_up,
    ),
    Departure(
        "fisher-rxc-fails",
        "fisher_test",
        REFUSES,
        "R stops with a FEXACT error on this r×c table; rcompat gives the answer.",
        _network_fails,
    ),
    Departure(
        "fisher-rxc-crashes",
        "fisher_test",
        REFUSES,
        "R crashes on an r×c table whose total just fills the workspace, or passes 2**31; rcompat "
        "gives the answer.",
        lambda call, answer: CRASHED in (answer.error or ""),
    ),
    Departure(
        "fisher-rxc-overflows",
        "fisher_test",
        rf"p\.value$|^{PRINTOUT}$",
        "R's 32-bit count of equally likely tables overflows, so its p-value is too small; "
        "rcompat gives the right one.",
        _miscounts,
    ),
    Departure(
        "fisher-rxc-tie",
        "fisher_test",
        rf"^{PRINTOUT}$",
        "The r×c p-value lies halfway between two printed ones, where R's rounding error picks "
        "the last digit; rcompat prints the exact value as R would.",
        _may_round_either_way,
    ),
]
