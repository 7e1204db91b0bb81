"""The text of `CrossTable`, in the style of SAS or of SPSS."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from rcompat._r.gmodels.figures import Figure, legend_of
from rcompat._results import HTest
from rcompat._settings import current
from rcompat._text import layout
from rcompat._text.numbers import as_character, format_fixed, format_number

ROW_TOTAL, COLUMN_TOTAL = "Row Total", "Column Total"
_LEGEND_WIDTH = 23
_RULE = "-" * 60
_SIDES = {"fisher.ts": "not equal to", "fisher.tl": "less than", "fisher.gt": "greater than"}


class Sheet(NamedTuple):
    """What is printed. A table of one variable has no row labels."""

    figures: dict[str, Figure]
    rows: Sequence[str] | None
    columns: Sequence[str]
    titles: Sequence[str]
    options: Mapping[str, Any]

    @property
    def is_spss(self) -> bool:
        return bool(self.options["format"] == "SPSS")

    @property
    def total(self) -> float:
        return float(self.figures["count"].cells.sum())

    def text(self, name: str, value: float) -> str:
        """One figure. R cuts the fraction off a count."""
        if name == "count":
            return str(int(value))
        as_percent = self.is_spss and self.figures[name].is_share
        text = format_fixed(100 * value if as_percent else value, self.options["digits"])
        text = text.replace(".", current().OutDec)
        return f"{text}%" if as_percent else text

    def lines_of_row(self, row: int) -> Iterator[list[str]]:
        """For each figure, its text in each cell of a row, and then in the margin."""
        for name in legend_of(self.options) if self.rows else ("count", "prop_t"):
            cells, margin = self.figures[name][:2]
            last = "" if margin is None else self.text(name, margin[row])
            yield [*(self.text(name, value) for value in cells[row].tolist()), last]

    def lines_of_totals(self) -> Iterator[list[str]]:
        for name in legend_of(self.options):
            if (margin := self.figures[name].of_columns) is not None:
                last = self.text(name, self.total) if name == "count" else ""
                yield [*(self.text(name, value) for value in margin.tolist()), last]


def _cell_width(sheet: Sheet) -> int:
    counts = sheet.figures["count"].cells
    is_whole = sheet.options["x"].dtype.kind == "i"
    written = (str(int(x)) if is_whole else as_character(x) for x in set(counts.ravel().tolist()))
    return max(int(sheet.options["digits"]) + 2, *map(len, [ROW_TOTAL, *written, *sheet.columns]))


def _padded(text: str, width: int) -> str:
    """R leaves room for escapes, although it does not write them."""
    return " " * (width - layout.width(layout.escaped(text))) + text


def _boxes(sheet: Sheet, texts: Iterable[str], width: int) -> str:
    """SPSS keeps the last place of a box for a percent sign."""
    if not sheet.is_spss:
        return "".join(f"{_padded(text, width)} | " for text in texts)
    marked = (text if text.endswith("%") else f"{text} " for text in texts)
    return "".join(f"{_padded(text, width)} | " for text in marked)


def _headings(sheet: Sheet, labels: Sequence[str], width: int) -> str:
    """The labels share one width, which a long one stretches past that of the boxes."""
    gap = " " if sheet.is_spss else ""
    width = max(width - len(gap), *(layout.width(layout.escaped(label)) for label in labels))
    return "".join(f"{_padded(label, width)}{gap} | " for label in labels)


def _two_way(sheet: Sheet, rows: Sequence[str]) -> Iterator[str]:
    width = _cell_width(sheet)
    stub = max(map(len, [COLUMN_TOTAL, sheet.titles[0], *rows]))
    rule = "-" * (stub + 1) + "|" + ("-" * (width + 2) + "|") * (len(sheet.columns) + 1)

    def block(label: str, lines: Iterable[list[str]]) -> Iterator[str]:
        for place, texts in enumerate(lines):
            yield f"{_padded('' if place else label, stub)} | {_boxes(sheet, texts, width)}"
        yield rule

    yield f"{' ' * stub} | {sheet.titles[1]} "
    headings = _headings(sheet, sheet.columns, width) + f"{ROW_TOTAL:>{width}} | "
    yield f"{_padded(sheet.titles[0], stub)} | {headings}"
    yield rule
    for row, label in enumerate(rows):
        yield from block(label, sheet.lines_of_row(row))
    yield from block(COLUMN_TOTAL, sheet.lines_of_totals())


def _one_way(sheet: Sheet) -> Iterator[str]:
    width, step = _cell_width(sheet), sheet.options["max_width"]
    stub, lines = " " * width + " |", list(sheet.lines_of_row(0))
    for start in range(0, len(sheet.columns), step):
        labels = sheet.columns[start : start + step]
        rule = stub + ("-" * (width + 2) + "|") * len(labels)
        yield from (f"{stub} {_headings(sheet, labels, width)}", rule)
        for texts in lines:
            yield f"{stub} {_boxes(sheet, texts[start : start + len(labels)], width)}"
        yield from (rule, "", "")[: 1 if sheet.is_spss else 3]
    if sheet.is_spss and (missing := sheet.options["missing"]):
        share = format_number(100 * missing / (missing + sheet.total))
        yield from ("", f"Number of Missing Observations: {missing} ({share}%)")


def _chi_squared(tests: Iterable[HTest]) -> Iterator[str]:
    for test in tests:
        statistic, df, p = (
            format_number(test[key]) for key in ("statistic", "parameter", "p.value")
        )
        yield from f"{test.method} ".split("\n")
        yield from (_RULE, f"Chi^2 =  {statistic}     d.f. =  {df}     p =  {p} ", "")


def _fisher(tests: Mapping[str, HTest]) -> Iterator[str]:
    first = tests["fisher.ts"]
    yield from ("Fisher's Exact Test for Count Data", _RULE)
    if first.estimate is None:
        yield from (
            "Alternative hypothesis: two.sided",
            f"p =  {format_number(first.p_value)} ",
            "",
        )
        return
    yield from (f"Sample estimate odds ratio:  {format_number(first['estimate'])} ", "")
    for key, relation in _SIDES.items():
        limits = " ".join(map(format_number, tests[key]["conf.int"]))
        yield f"Alternative hypothesis: true odds ratio is {relation} 1"
        yield f"p =  {format_number(tests[key].p_value)} "
        yield from (f"95% confidence interval:  {limits} ", "")
    yield ""


def _small_expectations(sheet: Sheet) -> Iterator[str]:
    expected = sheet.figures["expected"].cells
    yield f"       Minimum expected frequency: {format_number(float(expected.min()))} "
    if small := int((expected < 5).sum()):
        share = format_number(100 * small / expected.size)
        yield f"Cells with Expected Frequency < 5: {small} of {expected.size} ({share}%)"
    yield ""


def lines_of_tests(sheet: Sheet, tests: Mapping[str, HTest]) -> Iterator[str]:
    """What follows the table."""
    if "chisq" in tests:
        yield from ("Statistics for All Table Factors", "", "")
    for name in ("chisq", "mcnemar"):
        if kind := [test for key, test in tests.items() if key.startswith(name)]:
            yield from _chi_squared(kind)
            yield from ("", " ")[len(kind) - 1 :]
    if "fisher.ts" in tests:
        yield from (*_fisher(tests), " ")
    if tests and sheet.is_spss:
        yield from _small_expectations(sheet)


def printout(sheet: Sheet, tests: Mapping[str, HTest]) -> list[str]:
    gap = [""] if sheet.is_spss else ["", " "]
    edge = f"|{'-' * (_LEGEND_WIDTH + 2)}|"
    legend = (f"| {label:>{_LEGEND_WIDTH}} |" for label in legend_of(sheet.options).values())
    total = int(sheet.total) if sheet.options["x"].dtype.kind == "i" else sheet.total
    lines = [*gap, "   Cell Contents", edge, *legend, edge, *gap]
    lines += [f"Total Observations in Table:  {format_number(total)} ", *gap]
    lines += _two_way(sheet, sheet.rows) if sheet.rows else _one_way(sheet)
    return [*lines, "", " ", *lines_of_tests(sheet, tests)]
