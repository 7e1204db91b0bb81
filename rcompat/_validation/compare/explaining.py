"""Why a pair differs: its data, an option, or the method itself; and what would mend it."""

import math
from collections.abc import Iterator
from typing import Any, Literal, TypeAlias

from rcompat._calls.functions import FUNCTIONS
from rcompat._calls.script import r_argument
from rcompat._validation.answers.counts import Counts
from rcompat._validation.answers.figures import OF_TESTS
from rcompat._validation.answers.statistic import Facet, Statistic, role_of
from rcompat._validation.capture.r.arguments import parameters_of
from rcompat._validation.compare import data_causes, likeness
from rcompat._validation.compare.numbers import Gap
from rcompat._validation.counterparts.register import COUNTERPARTS, TOTAL, Instead

Cause: TypeAlias = Literal["data", "options", "method"]

# The order of levels or groups is no matter to these.
_ANY_ORDER = ("independence", "kruskal", "correlation", "adjustment", "assocstats")
# rcompat takes these from lines of their own, and not from arguments.
_SETTINGS: tuple[str, ...] = ("version", "seed")
# The only roles that these options bear on.
_BEARS_ON = {
    "conf_level": ("limits",),
    "interval": ("limits",),
    "estimator": ("estimate", "limits"),
    "alternative": ("p_value", "limits"),
    "use_t": ("p_value",),
}
# What R does, by an option's name and value, where its own spelling would not say it.
_WHAT_R_DOES: dict[tuple[str, Any], str] = {
    ("correct", True): "applies a continuity correction",
    ("correct", False): "applies no correction",
    ("var_equal", False): "uses Welch's test",
    ("var_equal", True): "takes the variances as equal",
    ("exact", True): "gives the exact p-value",
    ("exact", False): "approximates the p-value",
    ("paired", True): "pairs the values",
    ("paired", False): "does not pair the values",
    ("omits_gaps", True): "leaves out the gaps",
    ("shifts_zeros", False): "leaves a zero cell as it is",
    ("simulate_p_value", True): "simulates the p-value",
    ("simulate_p_value", False): "does not simulate the p-value",
    ("use_t", True): "refers the coefficients to the t distribution",
    ("use_t", False): "refers the coefficients to the normal distribution",
    ("estimates_dispersion", True): "estimates the dispersion",
    ("estimates_dispersion", False): "takes the dispersion as 1",
    ("covariance", "nonrobust"): "gives the usual standard errors",
    ("estimator", "wald"): "gives the sample odds ratio",
    ("estimator", "conditional"): "gives the conditional maximum-likelihood estimate",
    ("quirks", True): "has a known fault here",
    ("zeros", "wilcox"): "leaves out differences of 0",
}
_METHODS = {
    "conditional": "the conditional maximum-likelihood estimate",
    "sample": "the sample odds ratio",
    "wald": "the sample's, with Wald's limits",
    "midp": "the median-unbiased estimate, with mid-P limits",
    "small": "adjusted for small samples",
    "boot": "the sample's, with bootstrap limits",
}
_ROLE_NAMES = {
    "p_value": "p-value",
    "df": "degrees of freedom",
    "standard_errors": "standard error",
    "coefficients": "coefficient",
    "limits": "limit",
}


def _is_same(first: Any, second: Any) -> bool:
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(_is_same, first, second))
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=1e-12)
    return bool(first == second)


def _own_function(python: Statistic) -> str:
    """The name of the call in rcompat's register, or "" if it is another library's."""
    library, _, name = python.function.partition(".")
    return name.removeprefix("batch.") if library == "rcompat" else ""


def _other_options(r: Facet, python: Facet, own: str, wrong: list[Gap]) -> dict[str, Any]:
    """R's values of the options that differ, and that bear on a number which is wrong."""
    theirs, ours = dict(r.options), dict(python.options)
    if own:
        for name, parameter in parameters_of(FUNCTIONS[own].python).items():
            if (name in theirs) != (name in ours) and parameter.default is not parameter.empty:
                theirs.setdefault(name, parameter.default)
                ours.setdefault(name, parameter.default)
    # Of a matrix or a frame, the name does not tell which roles are wrong.
    roles = {role_of(gap.field) if gap.field in OF_TESTS else "" for gap in wrong}
    return {
        name: value
        for name, value in theirs.items()
        if name in ours and not _is_same(value, ours[name])
        if name not in _BEARS_ON or not roles.isdisjoint(("", *_BEARS_ON[name]))
    }


def _what_r_does(name: str, value: Any) -> str:
    if name == "seed":
        return "draws other random numbers"
    if name == "version":
        return f"has epiR {value}"
    if name == "variance_at":
        return "takes the variance at the proportion that is tested"
    if not isinstance(value, list) and (name, value) in _WHAT_R_DOES:
        return _WHAT_R_DOES[name, value]
    values = value if isinstance(value, list) else [value]
    text = ", ".join(f"{x:.6g}" if isinstance(x, float) else str(x) for x in values)
    return f"has {r_argument(name)} = {text}"


def _advice_for_rcompat(own: str, name: str, value: Any) -> str | None:
    if own == "association_table" and name == "method":
        return f"difference={value!r}"
    if own == "prop_test" and name == "p" and isinstance(value, list):
        return f"p={value[0] if len(value) == 2 else value!r}"
    if own == "GTest" and name in ("correct", "williams"):
        return f"correct={(('yates' if name == 'correct' else name) if value else 'none')!r}"
    return f"{name}={value!r}" if name in parameters_of(FUNCTIONS[own].python) else None


def _advice(python: Statistic, name: str, value: Any) -> str | None:
    if own := _own_function(python):
        return _advice_for_rcompat(own, name, value)
    advise = COUNTERPARTS[python.function].advice.get(name)
    return advise(value) if advise else None


def _settings(options: dict[str, Any]) -> Iterator[str]:
    if "version" in options:
        yield f'Put rcompat.options(epiR="{options["version"]}") at the top of the port.'
    if isinstance(seed := options.get("seed"), int):
        yield f"Call rcompat.set_seed({seed}) just before."
    elif seed:
        yield "Call rcompat.set_seed where R calls set.seed, and draw all that R draws from there."


def figures(wrong: list[Gap]) -> str:
    """Both values of the most telling field, with enough digits to tell them apart."""
    gap = min(wrong, key=lambda gap: role_of(gap.field) not in ("p_value", "estimate"))
    digits = next((n for n in range(4, 17) if f"{gap.r:.{n}g}" != f"{gap.python:.{n}g}"), 4)
    role = role_of(gap.field)
    is_plain = "$" not in gap.field and (role != "estimate" or gap.field == "estimate")
    name = _ROLE_NAMES.get(role, role) if is_plain else gap.field
    return f"R's {name} is {gap.r:.{digits}g} and Python's {gap.python:.{digits}g}."


def _of_method(r: Facet, python: Facet, options: dict[str, Any], callee: str) -> Iterator[str]:
    """What the two numbers are."""
    for name, value in options.items():
        if name == "estimator":
            first, second = (_METHODS.get(x, x) for x in (value, python.options[name]))
            yield f"R's is {first}, and that of {callee} is {second}."
        elif name == "interval":
            kinds = {"profile": "from the profile likelihood", "wald": "Wald's", "t": "from t"}
            yield f"R's limits are {kinds[value]}, and Python's are {kinds[python.options[name]]}."
        else:
            yield f"R {_what_r_does(name, value)}, and {callee} has no such option."
    if python.options.get("estimator") == "sample" and "estimator" in options:
        yield "If the port needs only the p-value, --ignore estimate accepts this."
    elif r.options.get("interval") == "profile":
        yield "statsmodels has no profile limits. In R, confint.default gives Python's."
    elif r.kind == "model" and not options:
        yield (
            "One of the fits has not converged. If a column separates the outcomes, neither can, "
            "and each stops at numbers that mean nothing."
        )
    elif r.kind == "correlation" and not options:
        yield (
            "Without ties, R takes the p-value from the distribution of the ranks, and SciPy from "
            "an approximation. SciPy has no call for R's. In R, exact = FALSE gives SciPy's."
        )


def _order_matters(r: Facet, python: Facet) -> bool:
    if r.kind in _ANY_ORDER or likeness.is_identical(r.kind, r.data, python.data):
        return False
    if r.kind in ("fisher", "odds ratio", "mcnemar") and isinstance(python.data, Counts):
        assert isinstance(r.data, Counts)
        if r.data.shape != (2, 2) or python.data.shape != (2, 2):
            return False
        # These see only the two diagonals.
        return {*r.data.cells[::3]} != {*python.data.cells[::3]}
    return True


def explain(
    r: Facet,
    python: Facet,
    calls: tuple[Statistic, Statistic],
    wrong: list[Gap],
    is_same_data: bool,
) -> tuple[Cause, str]:
    """The cause of a pair's difference, and the sentences that say what to do about it."""
    own = _own_function(calls[1])
    options = _other_options(r, python, own, wrong)
    # The limits of a result take their other options from the call that made it.
    if calls[1].within and options.keys() - COUNTERPARTS[calls[1].function].advice.keys():
        calls = calls[0], calls[1]._replace(function=calls[1].within)
        options.pop("conf_level", None)
    callee = calls[1].function.rpartition(".")[2]
    if not is_same_data or _order_matters(r, python):
        return "data", data_causes.difference(r.kind, r.data, python.data)
    settings = {name: options.pop(name) for name in _SETTINGS if own and name in options}
    advice = {name: _advice(calls[1], name, value) for name, value in options.items()}
    numbers = figures(wrong)
    for name, text in advice.items():
        if isinstance(text, Instead):
            return "method", f"R {_what_r_does(name, options[name])}. {numbers} {text} gives R's."
    arguments = {name: text for name, text in advice.items() if text}
    beyond = {name: value for name, value in options.items() if name not in arguments}
    of_method = list(_of_method(r, python, beyond, callee))
    if calls[0].rcompat_call and (beyond or not own):
        of_method.append(f"{calls[0].rcompat_call} gives R's.")
    if arguments or settings:
        mended = {name: options[name] for name in arguments} | settings
        sentences = [f"R {' and '.join(_what_r_does(*pair) for pair in mended.items())}."]
        if arguments:
            passed = " and ".join(dict.fromkeys(arguments.values()))
            if isinstance(r.data, Counts):
                passed = passed.replace(TOTAL, f"{r.data.total:.15g}")
            sentences.append(f"Pass {passed} to {'GLM' if 'family' in passed else callee}.")
        return "options", " ".join(
            [*sentences, *_settings(settings), *(of_method if beyond else [])]
        )
    if not beyond and not likeness.is_identical(r.kind, r.data, python.data):
        return "data", data_causes.difference(r.kind, r.data, python.data)
    return "method", " ".join([numbers, *of_method])
