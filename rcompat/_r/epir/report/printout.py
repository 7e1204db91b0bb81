"""The printout of epi.2by2, from the fields of a result."""

from rcompat._r.epir.releases.designs import Design, PrintedTest, Row
from rcompat._r.epir.report import sentences
from rcompat._r.epir.study import INTERVAL, Study
from rcompat._results import Record, quirk_message
from rcompat._text.numbers import format_fixed, format_number

_RULE = "-" * 67
_TWO_SIDED = "p.value.2s"
_COMMON_DIFFERENCE = "ARisk.mh.wald"
_WRONG_VARIANCE = "It has a wrong variance for {}: limits {:.4g} to {:.4g}, not {:.4g} to {:.4g}."
_HALVED = "It halves the printed p-value of {}: {:.3g}, not {:.3g}."
_MEND = " Pass quirks=False, or see docs/differences-epir.md."


def _p_value(p: float) -> str:
    if p != p:
        return "NA"
    return "<0.001" if p < 0.001 else f"{p:.3f}"


def _measure(row: Row, figures: list[float], design: Design, digits: int) -> str:
    label = design.misprints.get((row.label, digits), row.printed or row.label)
    # epiR pads its format string, in which a per cent sign takes two characters.
    line = label.ljust(47 - label.count("%")) + format_fixed(figures[0], digits)
    if row.scope == "confounding":
        return line
    if row.family == "ARate":
        digits = max(digits, design.least_decimals_of_rate_limits)
    return f"{line} ({format_fixed(figures[1], digits)}, {format_fixed(figures[2], digits)})"


def _measures(summary: Record, design: Design, digits: int) -> list[str]:
    lines = [
        _measure(row, [summary._stored(key)[index] for key in INTERVAL], design, digits)
        for index, row in enumerate(design.summary)
    ]
    return [lines[index] for index in design.printed_order] or lines


def _figure(detail: Record, key: str, column: str) -> float:
    return float(detail._stored(key)._stored(column)[0])


def _test(detail: Record, test: PrintedTest, quirks: bool = True) -> str:
    column = test.p_value if quirks or test.p_value == "p.value" else _TWO_SIDED
    statistic, df, p = (_figure(detail, test.key, key) for key in ("test.statistic", "df", column))
    return (
        f"{test.title} chi2({format_number(df)}) = {format_fixed(statistic, 3)} "
        f"Pr>chi2 = {_p_value(p)}"
    )


def _tests_of_one_table(detail: Record) -> list[str]:
    corrected = detail._stored("chi2.correction")
    name, key = ("Yates corrected", "yates") if corrected else ("Uncorrected", "uncor")
    exact = _figure(detail, "chi2.strata.fisher", _TWO_SIDED)
    return [
        _test(
            detail, PrintedTest(f"{name} chi2 test that OR = 1:", f"chi2.strata.{key}", _TWO_SIDED)
        ),
        f"Fisher exact test that OR = 1: Pr>chi2 = {_p_value(exact)}",
    ]


def _footnotes(result: Record, design: Design) -> list[str]:
    abbreviations = "CI: confidence interval"
    if result["n.strata"] > 1:
        abbreviations = f"M-H: Mantel-Haenszel; {abbreviations}"
    if design.frequency == "odds":
        return ["Wald confidence limits", abbreviations + design.after_footnotes]
    return ["Wald confidence limits", abbreviations, f"* {result['units'][0]} "]


def lines_under_measures(result: Record, design: Design, quirks: bool) -> list[str]:
    """The tests, the footnotes and any sentences."""
    detail = result["massoc.detail"]
    lines = []
    if result["n.strata"] == 1 and design.frequency != "rate":
        lines += _tests_of_one_table(detail)
    tests = [_test(detail, test, quirks) for test in design.stratified_tests]
    lines += [design.indent + line for line in tests + _footnotes(result, design)]
    if result["interp"]:
        lines += sentences.printed_sections(design, result._stored("massoc.interp")["text"])
    return lines


def printed_lines(result: Record, design: Design, quirks: bool) -> list[str]:
    return [
        *result._stored("tab")._lines(),
        *[""] * design.blank_lines_after_tab,
        f"Point estimates and {format_number(100 * result['conf.level'])}% CIs:",
        _RULE,
        *_measures(result._stored("massoc.summary"), design, int(result["digits"])),
        _RULE,
        *lines_under_measures(result, design, quirks),
    ]


def _halved_p_values(detail: Record, design: Design) -> list[tuple[str, float, float]]:
    """Each test whose line is altered by showing a one-sided p-value, with both p-values."""
    return [
        (test.key, _figure(detail, test.key, test.p_value), _figure(detail, test.key, _TWO_SIDED))
        for test in design.stratified_tests
        if _test(detail, test) != _test(detail, test, quirks=False)
    ]


def stratified_quirks(
    detail: Record, design: Design, right: Study, messages: list[str]
) -> list[str]:
    """The warnings of a stratified printout.

    Most such studies meet the same two faults and no other, and then one sentence names both.
    """
    lines = [line for message in messages for line in message.split("\n")]
    halved = _halved_p_values(detail, design)
    row = next((row for row in design.summary if row.measure == _COMMON_DIFFERENCE), None)
    if any(row is None or row.label not in line for line in lines):
        return lines + [
            quirk_message(f"the printed p-value of {key}", given, true)
            for key, given, true in halved
        ]
    faults = []
    if row and lines:
        limits = [_figure(detail, row.measure, key) for key in INTERVAL[1:]]
        limits += [limit[0] for limit in right[row.measure][1:]]
        faults.append(_WRONG_VARIANCE.format(row.label.rstrip(" *"), *limits))
    faults += [_HALVED.format(*test) for test in halved]
    return ["epiR" + " ".join(faults).removeprefix("It") + _MEND] if faults else []
