"""The few numbers of a result that a report shows."""

import pytest

import rcompat as rc
from rcompat._validation.answers.description import answer_of
from rcompat._validation.answers.figures import headline, main_figures, name_of

TABLE = rc.Table([[30, 5], [25, 10], [20, 18]], [["none", "low", "high"], ["well", "ill"]])


def test_a_matrix_is_shown_by_row_without_its_reference_level():
    answer = answer_of(lambda: rc.riskratio(TABLE))
    figures = dict(main_figures(answer, 3))
    assert list(figures) == ["measure [low]", "measure [high]", "p.value [low]", "p.value [high]"]
    assert figures["measure [low]"] == "2 (0.761 to 5.25)"
    assert figures["p.value [high]"].count(", ") == 2
    assert name_of(answer, "res$measure", 5) == '$measure["high", "lower"]'


@pytest.mark.parametrize(
    ("call", "text"),
    [
        (lambda: rc.BinomCI(5, 10, method="wald"), "0.5 (0.1901 to 0.8099)"),
        (lambda: rc.p_adjust([0.01, 0.04]), "0.02, 0.04"),
        (lambda: rc.binom_test(1, 2), "p = 1"),
    ],
)
def test_the_headline(call, text):
    assert headline(answer_of(call)) == text
