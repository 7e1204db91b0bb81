"""gmodels' CrossTable."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal

import numpy as np

from rcompat import _arguments
from rcompat._calls import Call, argument_texts, r_function
from rcompat._input.observations.exclusion import listed
from rcompat._r.gmodels.figures import figures_of
from rcompat._r.gmodels.reading import as_one_row, read_cross
from rcompat._r.gmodels.result import CrossTableResult, shown_options
from rcompat._r.stats.chisq_test import chisq_test
from rcompat._r.stats.fisher_test import fisher_test
from rcompat._r.stats.mcnemar_test import mcnemar_test
from rcompat._r.stats.parts.replicates import read_replicates
from rcompat._results import HTest, one_quirk_warning
from rcompat._tables import Table, labels_of, new_table, values_of, with_values
from rcompat._types import Alternative, TableLike, VectorLike
from rcompat._warnings import InputWarning, warn

_SHARES = {"prop.row": "prop_r", "prop.col": "prop_c", "prop.tbl": "prop_t"}
_SIDES: dict[str, Alternative] = {"ts": "two.sided", "tl": "less", "gt": "greater"}
_TESTS, _RESIDUALS = ("expected", "chisq", "fisher", "mcnemar"), ("resid", "sresid", "asresid")


def _tests(t: Table, options: dict[str, Any]) -> Iterator[tuple[str, HTest]]:
    """Only a 2×2 table has corrected and one-sided tests. R's name for the data is t."""
    is_2x2 = t.shape == (2, 2)
    corrections = {"": False, ".corr": True} if is_2x2 else {"": False}
    simulation = {key: options[key] for key in ("simulate_p_value", "B") if key in options}
    if options["chisq"]:
        # In R the corrected test draws from the random stream first.
        made = [
            (f"chisq{suffix}", chisq_test(t, correct=correct, data_name="t", **simulation))
            for suffix, correct in reversed(corrections.items())
        ]
        yield from reversed(made)
    if options["fisher"]:
        for key, side in list(_SIDES.items())[: 3 if is_2x2 else 1]:
            test = fisher_test(t, alternative=side, data_name="t", quirks=options["quirks"])
            yield f"fisher.{key}", test
    if options["mcnemar"]:
        for suffix, correct in corrections.items():
            # The first test has checked the labels, and one warning of them is enough.
            counts = new_table(values_of(t)) if correct else t
            yield f"mcnemar{suffix}", mcnemar_test(counts, correct=correct, data_name="t")


def _warn_of_unused(options: dict[str, Any], shown: dict[str, Any]) -> None:
    def ignored(names: Sequence[str], reason: str) -> None:
        if names:
            warn(InputWarning, f"{' and '.join(names)} will have no effect, as in R, {reason}")

    dropped = [
        name for name in (*_TESTS, *_RESIDUALS, "dnn") if options.get(name) and not shown[name]
    ]
    ignored(dropped, "because the table has one row or one column")
    if options["format"] == "SAS":
        ignored([name for name in _RESIDUALS if shown[name]], 'without format="SPSS"')
    if not shown["chisq"]:
        ignored([name for name in ("simulate_p_value", "B") if name in options], "without chisq")


def _read_titles(dnn: object, dimensions: int) -> tuple[str, ...]:
    titles = tuple(map(str, listed(dnn, "dnn")))
    if len(titles) != dimensions:
        raise ValueError(f"dnn has {len(titles)} names for {dimensions} dimensions")
    return titles


def _as_subjects(call: Call) -> str:
    """R takes one variable only as a value for each subject."""
    x = call.arguments["x"]
    is_one_way = isinstance(x, Table) and x.ndim == 1
    return "x <- rep(factor(names(x), names(x)), x)" if is_one_way else ""


@r_function("gmodels::CrossTable", prints_itself=True, r_data=_as_subjects)
def CrossTable(
    x: TableLike,
    y: VectorLike | None = None,
    digits: int = 3,
    max_width: int = 5,
    expected: bool = False,
    prop_r: bool = True,
    prop_c: bool = True,
    prop_t: bool = True,
    prop_chisq: bool = True,
    chisq: bool = False,
    fisher: bool = False,
    mcnemar: bool = False,
    resid: bool = False,
    sresid: bool = False,
    asresid: bool = False,
    missing_include: bool = False,
    format: Literal["SAS", "SPSS"] = "SAS",
    dnn: str | Sequence[str] | None = None,
    *,
    simulate_p_value: bool = False,
    B: float = 2000,
    quirks: bool = True,
) -> CrossTableResult:
    """gmodels' `CrossTable`: counts, shares and tests, laid out as in SAS or SPSS.

    R prints the table while the function runs. Here, print the result.

    Args:
        x: A table of counts, or one observation for each subject.
        y: A second vector of observations, to cross-tabulate with `x`.
        digits: The decimals in the cells.
        max_width: For one variable, the number of levels on a line.
        expected: Show the expected counts. This turns on `chisq`.
        prop_r: Show each count's share of its row.
        prop_c: Show its share of its column.
        prop_t: Show its share of the table.
        prop_chisq: Show its contribution to Pearson's statistic.
        chisq: Add Pearson's test.
        fisher: Add Fisher's exact test.
        mcnemar: Add McNemar's test.
        resid: In the format "SPSS", show the count less the expected one.
        sresid: In that format, show Pearson's residual.
        asresid: In that format, show the adjusted standardised residual.
        missing_include: Count the missing values of a vector as a level.
        format: "SAS" shows shares as proportions, and "SPSS" as percentages.
        dnn: The titles of the rows and the columns. By default, those of the table, or the source
            text of `x` and `y`.
        simulate_p_value: Simulate the p-value of Pearson's test, as `chisq_test` does.
        B: The number of random tables.
        quirks: As in `fisher_test`.

    Returns:
        A result with the tables `t`, `prop_row`, `prop_col` and `prop_tbl`, and those of the tests
        `chisq`, `chisq_corr`, `fisher_ts`, `fisher_tl`, `fisher_gt`, `mcnemar` and `mcnemar_corr`
        that were made.

    Examples:
        >>> res = CrossTable([[33, 1667], [27, 2273]], chisq=True)
        >>> round(res.prop_row[0, 0], 4), round(res.chisq.p_value, 4)
        (0.0194, 0.0484)
    """
    texts = argument_texts(CrossTable, "x", "y")
    flags = {
        **{"expected": expected, "prop_r": prop_r, "prop_c": prop_c, "prop_t": prop_t},
        **{"prop_chisq": prop_chisq, "chisq": chisq, "fisher": fisher, "mcnemar": mcnemar},
        **{"resid": resid, "sresid": sresid, "asresid": asresid},
        **{"missing_include": missing_include, "quirks": quirks},
    }
    options: dict[str, Any] = {
        "digits": _arguments.whole_number(digits, "digits", 0, 50),
        "max_width": _arguments.whole_number(max_width, "max_width", 1),
        **{name: _arguments.flag(value, name) for name, value in flags.items()},
        "format": _arguments.choice(format, "format", ("SAS", "SPSS")),
    }
    if _arguments.flag(simulate_p_value, "simulate_p_value"):
        options["simulate_p_value"] = True
    if (replicates := read_replicates(B)) != 2000:
        options["B"] = replicates
    given = read_cross(x, y, options["missing_include"])
    t = given if given.ndim == 2 else as_one_row(given, options["missing_include"])
    if not values_of(t).any():
        raise ValueError("there is nothing to tabulate: all counts are 0, or all values missing")
    if dnn is not None:
        options["dnn"] = _read_titles(dnn, given.ndim)
    if y is not None and min(t.shape) > 1:
        options.setdefault("dnn", texts)
    elif y is not None:  # R ignores dnn for such a table, so the titles go on the table itself
        given = t = new_table(values_of(t), labels_of(t), texts, "table")
    options = {"x": given, **options}
    shown = shown_options(options, t)
    _warn_of_unused(options, shown)
    figures = figures_of(values_of(t).astype(np.float64))
    with one_quirk_warning():
        tests = dict(_tests(t, shown))
    shares = {key: with_values(t, figures[name].cells) for key, name in _SHARES.items()}
    first = tests.get("chisq.corr", tests.get("chisq"))
    stream = None if first is None else first._call.stream
    return CrossTableResult({"t": t, **shares, **tests}, Call("CrossTable", options, stream))
