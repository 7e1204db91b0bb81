"""What a notebook shows and completes."""

from html.parser import HTMLParser

import numpy as np
import pytest

from rcompat import Table, chisq_test, epi_2by2, fisher_test, tidy
from tests.ordinary_calls import CALLS, COHORT


class Page(HTMLParser):
    def __init__(self, value):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(value._repr_html_())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, text):
        self.texts.append(text)


@pytest.mark.parametrize("shape", [(2,), (2, 2), (2, 2, 2)])
def test_a_table_is_html_with_its_labels_escaped(shape):
    labels = {f"<i>{axis}": ["<script>", "a & b"] for axis in range(len(shape))}
    page = Page(Table(np.full(shape, 1667), labels))
    assert page.texts.count("1667") == np.prod(shape)
    assert {"<script>", "a & b", "<i>0"} <= set(page.texts)
    assert "table" in page.tags
    assert not {"script", "i"} & set(page.tags)


def test_a_huge_table_falls_back_to_text():
    assert Table(np.ones((300, 300)))._repr_html_() is None


def test_epi_2by2_is_html_with_the_printed_figures():
    page = Page(epi_2by2(COHORT))
    assert page.tags.count("table") == 2
    assert {"1667", "1.94 (1.34 to 2.72)", "Inc risk ratio", "1.65", "2.74"} <= set(page.texts)
    assert any("chi2(1) = 3.895" in text for text in page.texts)


@pytest.mark.parametrize(
    ("name", "tables", "text"),
    [
        ("assocstats on strata", 4, "Cramer's V"),
        ("Kappa", 1, "Unweighted"),
        ("epi_tests", 2, "0.84 (0.75, 0.90)"),
        ("CMHtest", 3, "Row mean scores differ"),
        ("CrossTable", 1, "33\n25.500\n2.206\n0.019\n0.550\n0.008"),
        ("GTest", 0, "data: JOB"),
    ],
)
def test_a_result_that_is_a_table_is_html(name, tables, text):
    page = Page(CALLS[name]())
    assert page.tags.count("table") == tables
    assert text in page.texts


def test_nested_fields_complete_and_a_typo_gets_a_hint():
    detail = epi_2by2(COHORT).massoc_detail
    assert "OR_strata_mle" in dir(detail)
    assert "lower" in dir(detail.OR_strata_mle)
    with pytest.raises(AttributeError, match="OR_strata_mle"):
        _ = detail.or_strata_mle


def test_tidy_stacks_results():
    results = [chisq_test(COHORT), fisher_test(COHORT)]
    assert list(tidy(results)["p.value"]) == [res.p_value for res in results]
    assert list(tidy(dict(zip("ab", results, strict=True))).name) == ["a", "b"]
