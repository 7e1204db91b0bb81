"""R's own objects, as rpy2 hands them over, give R's tables."""

import numpy as np
import pytest

import rcompat as rc

pytestmark = pytest.mark.live

DATA = """data.frame(g = factor(c("b", NA, "a", "b"), c("b", "a", "c")), k = c(2L, 1L, NA, 2L),
                     s = c("x", "é", NA, "x"), f = c(TRUE, NA, FALSE, TRUE), n = c(1, 2, 3, 4),
                     d = as.Date("2020-01-01") + c(1, 0, NA, 0))"""


@pytest.fixture(scope="module")
def r():
    from rpy2 import robjects

    return robjects.r


def printed(r, source):
    return "\n".join(r(f"capture.output(print({source}))"))


@pytest.mark.parametrize("column", "gksfd")
def test_vectors_keep_their_levels_and_their_gaps(r, column):
    source = f"{DATA}${column}"
    ours = rc.table(v=r(source), useNA="ifany")
    assert repr(ours) == printed(r, f"table(v = {source}, useNA = 'ifany')")


@pytest.mark.parametrize("formula", ["~ g + f", "n ~ g + s"])
def test_a_data_frame_of_subjects(r, formula):
    assert repr(rc.xtabs(formula, r(DATA))) == printed(r, f"xtabs({formula}, {DATA})")


@pytest.mark.parametrize(
    "source",
    [
        "HairEyeColor",
        "table(a = c(1, 2, 2), b = c('x', NA, 'y'), useNA = 'ifany')",
        "table(mtcars$cyl)",
        "matrix(1:6, 2, dimnames = list(NULL, c('a', 'b', 'c')))",
        "c(a = 1L, b = 5L)",
        "as.matrix(data.frame(u = 1:2, v = 3:4, row.names = c('p', 'q')))",
    ],
)
def test_tables_keep_their_labels(r, source):
    assert repr(rc.as_table(r(source))) == printed(r, f"as.table({source})")


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        ("chisq.test", ["HairEyeColor[, , 1] + 9"]),
        ("chisq.test", ["data.frame(ill = c(45, 30), well = c(55L, 170L))"]),
        ("fisher.test", ["factor(c(NA, mtcars$am))", "c(1L, NA, as.integer(mtcars$vs[-1]))"]),
        ("mantelhaen.test", ["UCBAdmissions"]),
        ("prop.test", ["table(mtcars$am + 1)"]),
    ],
)
def test_tests_give_r_s_p_value(r, function, arguments):
    ours = getattr(rc, function.replace(".", "_"))(*map(r, arguments))
    assert ours.p_value == pytest.approx(r(f"{function}({', '.join(arguments)})$p.value")[0])


def test_a_long_data_frame(r):
    frame = r("as.data.frame(t(UCBAdmissions[, , 1]))")
    assert rc.epi_2by2(frame) == rc.epi_2by2([[512, 313], [89, 19]])


def test_lists_of_strata(r):
    strata = "lapply(1:6, function(k) UCBAdmissions[, , k])"
    meant = rc.mantelhaen_test(r("UCBAdmissions")).p_value
    assert rc.mantelhaen_test(r(strata)).p_value == meant
    assert rc.mantelhaen_test(list(r(strata))).p_value == meant


def test_a_missing_count_is_not_a_number(r):
    for data in (r("matrix(c(1L, NA, 3L, 4L), 2)"), list(r("c(1L, NA)"))):
        with pytest.raises(ValueError, match="is missing"):
            rc.chisq_test(data)
    assert np.isnan(rc.as_table(r("c(1L, NA)"))[1])
