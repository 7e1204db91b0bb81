"""What each sentence of massoc.interp says: its direction, its numbers and their order."""

import numpy as np
import pytest

from rcompat import epi_2by2
from rcompat._r.epir.releases.history import METHODS
from tests.r.epir.references import e_value, right_values

pytestmark = pytest.mark.filterwarnings("ignore::rcompat.InputWarning")

HARMFUL = (32, 130, 19, 241), (40, 107, 25, 160)
PROTECTIVE = tuple((c, d, a, b) for a, b, c, d in HARMFUL)
RATIO = "exposure goes with {0} times the {noun} of the outcome (95% CI {1} to {2})."
GAP = "the {who} less the unexposed {noun} comes to {0} {per} (95% CI {1} to {2})."
SHARE = "if the link is causal, exposure accounts for {0}% of {who} cases (95% CI {1} to {2})."
HIDDEN = (
    "a hidden cause would need risk ratios of {0} with both exposure and outcome to explain the "
    "association away, and of {1} to bring no association within the interval."
)
# By design: its word for the frequency, and the measures that it explains for one table and strata.
DESIGNS = {
    "cohort.count": ("risk", "RR OR ARisk NNT AFRisk PARisk PAFRisk E", "RR OR ARisk NNT E"),
    "cohort.time": ("rate", "IRR ARate PARate AFRate PAFRate", "IRR ARate"),
    "case.control": ("odds", "OR AFest PAFest E", "OR AFest PAFest E"),
    "cross.sectional": (
        "prevalence",
        "PR OR ARisk NNT AFRisk PARisk PAFRisk E",
        "PR OR ARisk NNT E",
    ),
}
SCOPES = {"NNT": ("crude", "mh"), "E": ("crude", "mh"), "AFest": ("crude",), "PAFest": ("crude",)}
OPENINGS = {"crude": "with the strata pooled, ", "mh": "within strata, "}


def clause(family, scope, noun, right):
    if scope == "confounding":
        return f"the crude figure is {right[f'{family}.{scope}'][0, 0]:.3f} times the adjusted one."
    figures = right[f"{family}.{scope}.wald"][0]
    if family == "NNT":
        near, far = sorted(abs(figures[1:]))
        change = "more" if right["RR.mh.wald"][0, 0] > 1 else "fewer"
        limits = f"(95% CI {near:.0f} to {far:.0f})"
        return f"every {abs(figures[0]):.0f} exposed go with one {change} case {limits}."
    if family == "E":
        if noun == "odds":
            figures = np.array(e_value(*np.sqrt(right[f"OR.{scope}.wald"][0])))
        return HIDDEN.format(*(f"{value:.3f}" for value in figures[~np.isnan(figures)]))
    scale = 1 if family.endswith("R") else 100 if "AF" in family else 1000
    texts, whole = [f"{scale * value:.3f}" for value in figures], family.startswith("PA")
    if scale == 1:
        return RATIO.format(*texts, noun="odds" if family == "OR" else noun)
    if scale == 100:
        return SHARE.format(*texts, who="all" if whole else "exposed")
    per = "units of population time at risk" if noun == "rate" else "population units"
    return GAP.format(
        *texts, who="overall" if whole else "exposed", noun=noun, per=f"per 1000 {per}"
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("strata", [HARMFUL, PROTECTIVE], ids=["harmful", "protective"])
@pytest.mark.parametrize("stratified", [False, True])
def test_every_sentence(method, strata, stratified):
    noun, of_one, of_strata = DESIGNS[method]
    right, tables = right_values(strata), np.reshape(strata, (-1, 2, 2))
    if stratified:
        clauses = [
            OPENINGS.get(scope, "") + clause(family, scope, noun, right)
            for family in of_strata.split()
            for scope in SCOPES.get(family, ("crude", "mh", "confounding"))
        ]
    else:
        clauses = [clause(family, "crude", noun, right) for family in of_one.split()]
    dat = (tables if stratified else tables.sum(axis=0)).tolist()
    res = epi_2by2(dat, method, 3, units=1000, quirks=False, version="2.0.94")
    assert res.massoc_interp.text.tolist() == [text[0].upper() + text[1:] for text in clauses]


@pytest.mark.parametrize(
    ("table", "position", "sentence"),
    [
        (
            [[12, 30], [9, 41]],
            3,
            "Every 9 exposed go with one more case (95% CI from one fewer per 15, through no "
            "change, to one more per 4).",
        ),
        (
            [[9, 41], [12, 30]],
            3,
            "Every 9 exposed go with one fewer case (95% CI from one fewer per 4, through no "
            "change, to one more per 15).",
        ),
        (
            [[9, 1], [0.5, 9.5]],
            3,
            "Every 1 exposed go with one more case (95% CI 1 to 2).",
        ),
        (
            [[5, 10], [10, 20]],
            3,
            "The two groups have the same risk, so no number of exposures changes one outcome.",
        ),
        ([[0, 10], [0, 20]], 0, "Inc risk ratio is undefined for this table."),
    ],
)
def test_sentences_at_the_edges(table, position, sentence):
    assert epi_2by2(table).massoc_interp.text[position] == sentence


def test_the_printout_has_each_sentence_under_its_heading():
    res = epi_2by2([[32, 130], [19, 241]], conf_level=0.9, interpret=True, version="2.0.94")
    texts = res.massoc_interp.text
    sections = {
        "Measures of association strength": (0, 1),
        "Measures of effect in the exposed": (2, 4),
        "Number needed to treat for benefit (NNTB) and harm (NNTH)": (3,),
        "Measures of effect in the population": (5, 6),
        "E-value": (7,),
    }
    block = "".join(
        f"\n\n {heading}:" + "".join(f"\n {texts[i]}" for i in positions)
        for heading, positions in sections.items()
    )
    assert str(res).endswith("population units " + block)
    assert "(90% CI " in texts[0]
