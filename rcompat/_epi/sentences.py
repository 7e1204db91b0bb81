"""`massoc.interp`: what each measure says, in words. The wording is this project's own."""

import math

from rcompat._epi.designs import Design, Row
from rcompat._epi.study import Study
from rcompat._results.frame import PandasFrame
from rcompat._text.numbers import format_fixed, format_number

STRENGTH = "Measures of association strength"
_EXPOSED = "Measures of effect in the exposed"
_TREAT = "Number needed to treat for benefit (NNTB) and harm (NNTH)"
_POPULATION = "Measures of effect in the population"

_RATIO = "Exposure goes with {est} times the {noun} of the outcome {limits}."
_GAP = "The exposed less the unexposed {noun} comes to {est} {units} {limits}."
_WHOLE_GAP = "The overall less the unexposed {noun} comes to {est} {units} {limits}."
_SHARE = "If the link is causal, exposure accounts for {est}% of exposed cases {limits}."
_WHOLE_SHARE = "If the link is causal, exposure accounts for {est}% of all cases {limits}."

# By the first part of a measure's name: its section of the printout, and its sentence.
_SENTENCES = {
    prefix: (section, sentence)
    for section, sentence, prefixes in (
        (STRENGTH, _RATIO, "RR PR IRR OR"),
        (_EXPOSED, _GAP, "ARisk ARate"),
        (_EXPOSED, _SHARE, "AFRisk AFRate AFest"),
        (_TREAT, "", "NNT"),
        (_POPULATION, _WHOLE_GAP, "PARisk PARate"),
        (_POPULATION, _WHOLE_SHARE, "PAFRisk PAFRate PAFest"),
    )
    for prefix in prefixes.split()
}


def _prefix(row: Row) -> str:
    return row.measure.partition(".")[0]


def _rows(design: Design) -> list[Row]:
    rows = list(design.summary)
    if "NNT.strata.wald" in design.detail:
        rows.insert(3, Row("NNT.strata.wald", "NNTB NNTH"))
    return rows


def _number_needed(estimate: float, lower: float, upper: float, interval: str) -> str:
    if not math.isfinite(estimate):
        return "The two groups have the same risk, so no number of exposures changes one outcome."
    change = "more" if estimate > 0 else "fewer"
    near, far = sorted((abs(lower), abs(upper)))
    limits = f"{near:.0f} to {far:.0f}"
    if lower < 0 < upper:
        limits = f"from one fewer per {-lower:.0f}, through no change, to one more per {upper:.0f}"
    return f"Every {abs(estimate):.0f} exposed go with one {change} case ({interval} {limits})."


def _sentence(row: Row, study: Study, design: Design, digits: int, units: str) -> str:
    figures = [float(column[0]) * row.scale for column in study[row.measure]]
    interval = f"{format_number(100 * study.conf_level)}% CI"
    if _prefix(row) == "NNT":
        return _number_needed(figures[0], figures[1], figures[2], interval)
    if math.isnan(figures[0]):
        return f"{row.label.rstrip(' *')} is undefined for this table."
    estimate, lower, upper = (format_fixed(figure, digits) for figure in figures)
    noun = "prevalence" if "Prev" in design.heading else design.frequency
    return _SENTENCES[_prefix(row)][1].format(
        est=estimate,
        noun="odds" if _prefix(row) == "OR" else noun,
        units=units,
        limits=f"({interval} {lower} to {upper})",
    )


def interpretation(study: Study, design: Design, digits: int, units: str) -> PandasFrame:
    rows = _rows(design)
    texts = tuple(_sentence(row, study, design, digits, units) for row in rows)
    return PandasFrame({"var": tuple(row.label for row in rows), "text": texts})


def printed_sections(design: Design, texts: tuple[str, ...]) -> list[str]:
    """The block that `interpret=True` adds to the printout."""
    lines = []
    for section in (STRENGTH, _EXPOSED, _TREAT, _POPULATION):
        sentences = [
            f" {text}"
            for row, text in zip(_rows(design), texts, strict=True)
            if _SENTENCES[_prefix(row)][0] == section
        ]
        if sentences:
            lines += ["", f" {section}:", *sentences]
    return lines
