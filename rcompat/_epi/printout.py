"""The printout of epi.2by2, from the fields of a result."""

from rcompat._epi import sentences
from rcompat._epi.designs import DESIGNS, Design
from rcompat._epi.study import INTERVAL
from rcompat._results.record import Record
from rcompat._text.numbers import format_fixed, format_number

_RULE = "-" * 67


def _p_value(p: float) -> str:
    if p != p:
        return "NA"
    return "<0.001" if p < 0.001 else f"{p:.3f}"


def _measures(summary: Record, design: Design, digits: int) -> list[str]:
    lines = []
    for index in design.print_order or range(len(design.summary)):
        row = design.summary[index]
        label = row.printed or row.label
        est, lower, upper = (format_fixed(summary._stored(key)[index], digits) for key in INTERVAL)
        # epiR pads its format string, in which a per cent sign takes two characters.
        lines.append(f"{label.ljust(47 - label.count('%'))}{est} ({lower}, {upper})")
    return lines


def _tests(detail: Record) -> list[str]:
    corrected = detail._stored("chi2.correction")
    test = detail._stored("chi2.strata.yates" if corrected else "chi2.strata.uncor")
    statistic, p = test._stored("test.statistic")[0], test._stored("p.value.2s")[0]
    exact = detail._stored("chi2.strata.fisher")._stored("p.value.2s")[0]
    return [
        f"{'Yates corrected' if corrected else 'Uncorrected'} chi2 test that OR = 1: "
        f"chi2(1) = {format_fixed(statistic, 3)} Pr>chi2 = {_p_value(p)}",
        f"Fisher exact test that OR = 1: Pr>chi2 = {_p_value(exact)}",
    ]


def printed_lines(result: Record) -> list[str]:
    design = DESIGNS[result["method"]]
    lines = [
        *result._stored("tab")._lines(),
        "",
        f"Point estimates and {format_number(100 * result['conf.level'])}% CIs:",
        _RULE,
        *_measures(result._stored("massoc.summary"), design, int(result["digits"])),
        _RULE,
    ]
    if design.frequency != "rate":
        lines += _tests(result["massoc.detail"])
    lines += [" Wald confidence limits", " CI: confidence interval"]
    if design.heading.endswith("*"):
        lines.append(f" * {result['units'][0]} ")
    if result["interp"]:
        lines += sentences.printed_sections(design, result._stored("massoc.interp")["text"])
    return lines
