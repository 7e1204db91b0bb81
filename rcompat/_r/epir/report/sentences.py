"""`massoc.interp`: what each measure says, in words. The wording is this project's own."""

import math
from functools import partial

from rcompat._r.epir.releases.designs import Design, Row
from rcompat._r.epir.report.massoc import quirks_of_rows
from rcompat._r.epir.study import Study
from rcompat._results import Deferred, PandasFrame
from rcompat._text.numbers import format_fixed, format_number

STRENGTH = "Measures of association strength"
_EXPOSED = "Measures of effect in the exposed"
_TREAT = "Number needed to treat for benefit (NNTB) and harm (NNTH)"
_POPULATION = "Measures of effect in the population"
_E_VALUE = "E-value"

_RATIO = "exposure goes with {est} times the {noun} of the outcome {limits}."
_GAP = "the exposed less the unexposed {noun} comes to {est} {units} {limits}."
_WHOLE_GAP = "the overall less the unexposed {noun} comes to {est} {units} {limits}."
_SHARE = "if the link is causal, exposure accounts for {est}% of exposed cases {limits}."
_WHOLE_SHARE = "if the link is causal, exposure accounts for {est}% of all cases {limits}."
_CONFOUNDING = "the crude figure is {est} times the adjusted one."
_HIDDEN_CAUSE = (
    "a hidden cause would need risk ratios of {est} with both exposure and outcome to explain "
    "the association away, and of {near} to bring no association within the interval."
)
_OPENINGS = {"crude": "with the strata pooled, ", "mh": "within strata, "}

# By a measure's family: its section of the printout, and its sentence.
_SENTENCES = {
    family: (section, sentence)
    for section, sentence, families in (
        (STRENGTH, _RATIO, "RR PR IRR OR"),
        (_EXPOSED, _GAP, "ARisk ARate"),
        (_EXPOSED, _SHARE, "AFRisk AFRate AFest"),
        (_TREAT, "", "NNT"),
        (_POPULATION, _WHOLE_GAP, "PARisk PARate"),
        (_POPULATION, _WHOLE_SHARE, "PAFRisk PAFRate PAFest"),
        (_E_VALUE, _HIDDEN_CAUSE, "E"),
    )
    for family in families.split()
}


def _number_needed(estimate: float, lower: float, upper: float, interval: str) -> str:
    if not math.isfinite(estimate):
        return "the two groups have the same risk, so no number of exposures changes one outcome."
    change = "more" if estimate > 0 else "fewer"
    near, far = sorted((abs(lower), abs(upper)))
    limits = f"{near:.0f} to {far:.0f}"
    if lower < 0 < upper:
        limits = f"from one fewer per {-lower:.0f}, through no change, to one more per {upper:.0f}"
    return f"every {abs(estimate):.0f} exposed go with one {change} case ({interval} {limits})."


def _clause(row: Row, study: Study, design: Design, digits: int, units: str) -> str:
    figures = [float(column[0]) * row.scale for column in study[row.measure]]
    interval = f"{format_number(100 * study.conf_level)}% CI"
    if row.family == "NNT":
        return _number_needed(figures[0], figures[1], figures[2], interval)
    if math.isnan(figures[0]):
        return f"{row.label.rstrip(' *')} is undefined for this table."
    estimate, lower, upper = (format_fixed(figure, digits) for figure in figures)
    noun = "prevalence" if design.ratio == "PR" else design.frequency
    return (_CONFOUNDING if row.scope == "confounding" else _SENTENCES[row.family][1]).format(
        est=estimate,
        noun="odds" if row.family == "OR" else noun,
        units=units,
        limits=f"({interval} {lower} to {upper})",
        near=upper if math.isnan(figures[1]) else lower,
    )


def _sentence(row: Row, study: Study, design: Design, digits: int, units: str) -> str:
    text = _OPENINGS.get(row.scope, "") + _clause(row, study, design, digits, units)
    return text[0].upper() + text[1:]


def interpretation(study: Study, design: Design, digits: int, units: str) -> PandasFrame:
    texts = tuple(_sentence(row, study, design, digits, units) for row in design.rows)
    quirks = {"text": Deferred(partial(quirks_of_rows, study, design.rows, 0, 1, 2))}
    return PandasFrame(
        {"var": tuple(row.explained or row.label for row in design.rows), "text": texts}, quirks
    )


def printed_sections(design: Design, texts: tuple[str, ...]) -> list[str]:
    """The block that `interpret=True` adds to the printout."""
    lines = []
    for section in (STRENGTH, _EXPOSED, _TREAT, _POPULATION, _E_VALUE):
        sentences = [
            f" {text}"
            for row, text in zip(design.rows, texts, strict=True)
            if _SENTENCES[row.family][0] == section
        ]
        if sentences:
            lines += ["", f" {section}:", *sentences]
    return lines
