"""R's fisher.test."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any, NamedTuple

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, data_label, r_function
from rcompat._input.checks import shape_text
from rcompat._input.rounding import rounded_counts
from rcompat._input.shapes.two_way import read_table_or_pair
from rcompat._numerics.sampling.twister import Stream
from rcompat._r.stats.parts import fisher_rxc
from rcompat._r.stats.parts.fisher_2x2 import two_by_two_fields
from rcompat._r.stats.parts.replicates import read_replicates
from rcompat._results import HTest
from rcompat._tables import Table
from rcompat._types import Alternative, TableLike, VectorLike
from rcompat._warnings import InputWarning, RWarning, warn

_METHOD = "Fisher's Exact Test for Count Data"
# The options that only some tables or methods use, and their defaults.
_DEFAULTS: dict[str, object] = {
    "hybrid": False,
    "hybridPars": (5, 80, 1),
    "or_": 1,
    "alternative": "two.sided",
    "conf_level": 0.95,
    "simulate_p_value": False,
    "B": 2000,
}


def _ignore(options: dict[str, Any], reason: str, *names: str) -> None:
    """Warn if any of these options was set, where R passes over it in silence."""
    if given := [name for name in names if options[name] != _DEFAULTS[name]]:
        verb = "is" if len(given) == 1 else "are"
        warn(InputWarning, f"{' and '.join(given)} {verb} ignored, as in R, {reason}")


def _check_use(options: dict[str, Any], two_by_two: bool) -> None:
    if options["precision"] is not None and not two_by_two:
        for name in filter(options.get, ("simulate_p_value", "hybrid")):
            raise ValueError(
                f"precision and {name}=True ask for different estimates of the p-value; give one"
            )
    if two_by_two:
        if options["hybrid"]:
            warn(RWarning, "'hybrid' is ignored for a 2 x 2 table")
        _ignore(options, "for a 2x2 table: p is exact", "hybridPars", "simulate_p_value", "B")
        return
    reason = "for a table larger than 2x2: the test is two-sided, with no odds ratio or interval"
    _ignore(options, reason, "or_", "alternative", "conf_level")
    if options["simulate_p_value"]:
        _ignore(options, "with simulate_p_value=True", "hybrid", "hybridPars")
        return
    _ignore(options, "without simulate_p_value=True", "B")
    if not options["hybrid"]:
        _ignore(options, "without hybrid=True", "hybridPars")


class _Outcome(NamedTuple):
    """A method's fields, the options that it used, the end of its name, and what else R needs."""

    fields: dict[str, Any]
    used: tuple[str, ...]
    variant: str = ""
    stream: Stream | None = None
    in_r: Mapping[str, object] = MappingProxyType({})


def _estimated(p_value: float, relative_error: float) -> _Outcome:
    """R has no such estimate, so the call that repeats it there is R's own simulation."""
    fields = {"p.value": p_value, "p.value.se": relative_error * p_value}
    error = fisher_rxc.percent(relative_error)
    variant = f"{fisher_rxc.ESTIMATED}\n\t (relative standard error {error})"
    in_r = {"simulate_p_value": True, "B": 100_000, "precision": relative_error}
    return _Outcome(fields, ("alternative",), variant, stream=1, in_r=in_r)


def _outcome(counts: Table, options: dict[str, Any]) -> _Outcome:
    if counts.shape == (2, 2):
        level = options["conf_level"] if options["conf_int"] else None
        fields = two_by_two_fields(
            counts, options["or_"], options["alternative"], level, options["quirks"]
        )
        return _Outcome(fields, ("or_", "alternative", "conf_int", "conf_level", "quirks"))
    if options["simulate_p_value"]:
        from rcompat._r.stats.parts.simulated_fisher import simulated_fisher

        p_value, variant, stream = simulated_fisher(counts, options["B"], options["quirks"])
        used = "alternative", "simulate_p_value", "B", "quirks"
        return _Outcome({"p.value": p_value}, used, variant, stream)
    rule = options["hybridPars"] if options["hybrid"] else None
    if (precision := options["precision"]) is None:
        p_value = fisher_rxc.p_value(counts, rule, options["workspace"])
    else:
        p_value, error = fisher_rxc.p_value_within(counts, precision, options["workspace"])
        if error is not None:
            return _estimated(p_value, error)
    fields = {"p.value": p_value}
    network: tuple[str, ...] = ("workspace", "alternative")
    if options["control"]:
        network = ("workspace", "control", "alternative")
    if rule is None:
        return _Outcome(fields, network)
    return _Outcome(fields, (*network, "hybrid", "hybridPars"), fisher_rxc.hybrid_variant(rule))


@r_function("stats::fisher.test", python_only=("precision",))
def fisher_test(
    x: TableLike,
    y: VectorLike | None = None,
    workspace: float = 200000,
    hybrid: bool = False,
    hybridPars: Sequence[float] | Mapping[str, float] = (5, 80, 1),
    control: Mapping[str, float] | None = None,
    or_: float = 1,
    alternative: Alternative = "two.sided",
    conf_int: bool = True,
    conf_level: float = 0.95,
    simulate_p_value: bool = False,
    B: float = 2000,
    *,
    data_name: str | None = None,
    quirks: bool = True,
    precision: float | None = None,
) -> HTest:
    """R's `fisher.test`: the exact test of independence, given the margins.

    Args:
        x: A two-way table of counts; or, with `y`, one observation for each subject.
        y: A second vector of observations, to cross-tabulate with `x`.
        workspace: Needs no tuning. By default a table larger than 2×2 may take about half a
            minute and 2 GiB. Each 16 times the default doubles the work allowed, and each unit
            adds 4 bytes of memory.
        hybrid: For a table larger than 2×2, use the chi-squared approximation for any part of
            the table that meets `hybridPars`.
        hybridPars: `(expect, percent, Emin)`: at least `percent` of the expected counts are
            `expect` or more, and all are over `Emin`. The default is Cochran's rule.
        control: R's `{"mult": 30}`, which divides R's workspace. It is checked, but not needed.
        or_: The odds ratio under the null hypothesis, for a 2×2 table.
        alternative: "two.sided", "less" or "greater", for a 2×2 table.
        conf_int: Give a confidence interval for the odds ratio of a 2×2 table.
        conf_level: Its level.
        simulate_p_value: For a table larger than 2×2, estimate the p-value from `B` random
            tables with the same margins. After `set_seed`, the p-value is R's.
        B: The number of random tables.
        data_name: The text after `data:`. By default, the source text of the arguments.
        quirks: True gives R's estimate and limits, which are roots found to about four digits.
            False gives the true roots; and in a simulation, counts ties that R loses to rounding.
        precision: For a table larger than 2×2, the relative standard error that you accept, such
            as 0.01. A table that is quick to solve still gets its exact p-value, and any other an
            estimate. The same call gives the same estimate, and R's random stream is left alone.

    Returns:
        A test with `p_value`, `alternative`, `method` and `data_name`. For a 2×2 table it also has
        the odds ratio as `estimate`, its `conf_int` and `null_value`. If `precision` led to an
        estimate, `method` says so and `p_value_se` is its standard error.

    Raises:
        ValueError: If the input is invalid, or the exact p-value is past the budget.

    Examples:
        >>> round(fisher_test([[5, 2], [30, 23]]).estimate, 6)
        1.897126
        >>> job = [[1, 3, 10, 6], [2, 3, 10, 7], [1, 6, 14, 12], [0, 1, 9, 11]]
        >>> round(fisher_test(job).p_value, 6)
        0.782685

    References:
        Fisher (1935), Journal of the Royal Statistical Society 98, 39–82. Cornfield (1956),
        Proceedings of the Third Berkeley Symposium 4, 135–148. Mehta and Patel (1983), Journal
        of the American Statistical Association 78, 427–434; and for the hybrid test (1986),
        Communications in Statistics, Theory and Methods 15, 387–403.
    """
    texts = argument_texts(fisher_test, "x", "y")
    options: dict[str, Any] = {
        "workspace": fisher_rxc.read_workspace(workspace),
        "hybrid": _arguments.flag(hybrid, "hybrid"),
        "hybridPars": fisher_rxc.read_hybrid_pars(hybridPars),
        "control": fisher_rxc.read_control(control),
        "or_": _arguments.number(or_, "or_", 0),
        "alternative": _arguments.choice(alternative, "alternative", _arguments.ALTERNATIVES),
        "conf_int": _arguments.flag(conf_int, "conf_int"),
        "conf_level": _arguments.level(conf_level),
        "simulate_p_value": _arguments.flag(simulate_p_value, "simulate_p_value"),
        "B": read_replicates(B),
        "quirks": _arguments.flag(quirks, "quirks"),
        "precision": fisher_rxc.read_precision(precision),
    }
    table, paired = read_table_or_pair(x, y, keep_unused=True)
    if table.ndim != 2 or min(table.shape) < 2:
        raise ValueError(
            f"x must be a table of at least 2 rows and 2 columns, or a vector with y given, "
            f"not {shape_text(table)}"
        )
    label = data_label(data_name, texts, paired)
    _check_use(options, table.shape == (2, 2))
    if table.shape != (2, 2):
        options["alternative"] = str(alternative)  # R reports it as typed, having no use for it
    outcome = _outcome(rounded_counts(table, "x"), options)
    fields = outcome.fields | {
        "alternative": options["alternative"],
        "method": _METHOD + outcome.variant,
        "data.name": label,
    }
    arguments = {"x": table} | {name: options[name] for name in outcome.used} | {**outcome.in_r}
    return HTest(fields, Call("fisher_test", arguments, outcome.stream))
