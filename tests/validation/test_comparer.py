"""The comparer excuses what builds of R disagree on, and nothing else."""

import copy
import math
import sys

import pytest

from rcompat import (
    fisher_test,
    local_options,
    mantelhaen_test,
    mcnemar_exact,
    prop_trend_test,
)
from rcompat._calls import Call
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import answer_of
from rcompat._validation.comparer.fields import allowed_gaps, compare, known_departure
from rcompat._validation.comparer.printed_numbers import differ_by_rounding


def allowed(call, path, value):
    return max(gaps[0] for gaps in allowed_gaps(call, path, [value]).values())


def verdicts(res, path, value, old, new):
    ours = answer_of(lambda: res)
    theirs = copy.deepcopy(ours)
    theirs.fields[path][0] = value
    assert old in ours.printed
    theirs = type(theirs)(theirs.fields, ours.printed.replace(old, new))
    found = {finding.path: finding for finding in compare(res._call, ours, theirs)}
    return found[path], found["printout"]


def test_a_tie_in_the_root_search_is_named_and_does_not_fail():
    res = fisher_test([[2, 3], [18, 2]])
    field, printout = verdicts(res, "res$estimate", 0.0876117388539951, "0.08761202", "0.08761174")
    assert (field.verdict, printout.verdict) == ("agrees", "agrees")
    assert "Builds of R differ" in field.looser
    assert verdicts(res, "res$estimate", 0.0878, "0.08761202", "0.0878")[0].verdict == "differs"


def test_without_a_tie_the_same_gap_differs():
    res = fisher_test([[5, 2], [30, 23]])
    assert verdicts(res, "res$estimate", 1.89713, "1.897126", "1.89713")[0].verdict == "differs"


@pytest.mark.parametrize(
    ("release", "printed", "verdict"),
    [
        ("4.5", "0.2187", "agrees"),
        ("4.2.2", "0.2187", "differs"),
        ("4.5", "0.2186", "differs"),
        ("4.5", "0.21875", "differs"),
        ("4.5", " 0.2188", "differs"),
    ],
)
def test_only_a_printed_tie_is_excused_and_only_on_another_build(release, printed, verdict):
    res = mcnemar_exact([[0, 1], [5, 0]])
    with local_options(R=release):
        assert (
            verdicts(res, "res$p.value", 0.21875 - 3e-17, "0.2188", printed)[1].verdict == verdict
        )


@pytest.mark.parametrize(
    ("statistic", "printed", "verdict"),
    [
        (7.8871e-31, "7.8871e-31", "agrees"),
        (1e-27, f"\n{1e-27:.27f}", "agrees"),
        (1e-21, "1e-21", "differs"),
    ],
)
def test_a_statistic_that_is_rounding_alone_may_be_other_noise(statistic, printed, verdict):
    res = prop_trend_test([4, 20, 16], [9, 45, 36], [0, 1e5, 2e5])
    found = verdicts(res, "res$statistic", statistic, "3.285e-30", printed)
    assert [finding.verdict for finding in found] == [verdict, verdict]


@pytest.mark.parametrize("texts", [("0.2188", "0.2187"), ("0.2187", "0.2188")])
def test_a_printed_tie_may_fall_either_way(texts):
    assert differ_by_rounding(*texts, [(0.21875, 0.21875)])


def test_two_refusals_agree_and_so_do_two_empty_fields():
    call, empty = Call("chisq_test", {}), Answer({"res$a": []})
    assert compare(call, Answer(error="ours"), Answer(error="R's"))[0].verdict == "agrees"
    assert compare(call, Answer(error="ours"), empty)[0].verdict == "differs"
    assert compare(call, empty, empty)[0][3:5] == (0, "agrees")


@pytest.mark.parametrize(("given", "ratio"), [({}, 7), ({"score": [9, 10, 11]}, 151)])
def test_the_trend_test_may_be_off_by_its_stated_rounding(given, ratio):
    """`ratio` is the mean square of the scores over their variance. Pearson's statistic is 8e12."""
    call = Call("prop_trend_test", {"x": [4e13, 5e13, 6e13], "n": [1e14] * 3} | given)
    noise = 1e-11 + 10 * sys.float_info.epsilon * math.sqrt(ratio * 8e12)
    with local_options(R="4.5"):
        assert allowed(call, "res$statistic", 9.0) / noise == pytest.approx(6)
        assert allowed(call, "res$p.value", math.exp(-2)) / noise == pytest.approx(0.4060058)
    assert allowed(call, "res$statistic", 9.0) / 1e-11 == pytest.approx(6)


def test_an_estimate_may_be_four_standard_errors_from_rs_simulation():
    call = Call("fisher_test", {"x": [[1, 2, 3], [4, 5, 6]], "precision": 0.015, "B": 10_000})
    assert allowed(call, "res$p.value", 0.2) == pytest.approx(4 * 0.005 + 5e-4)


@pytest.mark.parametrize(("rows", "factor"), [([[3, 4], [5, 6]], 0), ([[3, 4, 1], [5, 6, 2]], 1)])
def test_only_strata_larger_than_2x2_have_a_looser_p_value(rows, factor):
    floor = allowed(mantelhaen_test([rows] * 2)._call, "res$p.value", 1 / math.e)
    assert floor * math.e / 1e-10 == pytest.approx(factor)


@pytest.mark.parametrize(("last", "departs"), [(2, True), (3, False)])
def test_a_hybrid_test_departs_up_to_two_subjects_a_cell(last, departs):
    table = [[3, 1, 2], [1, 3, 2], [2, 2, last]]
    call = fisher_test(table, hybrid=True, hybridPars=(0.5, 100, 0))._call
    assert bool(known_departure(call, Answer({"res$p.value": [0.01]}), "res$p.value")) == departs


@pytest.mark.parametrize(
    ("function", "arguments", "field", "searches"),
    [
        ("mantelhaen_test", {"exact": True}, "estimate", True),
        ("mantelhaen_test", {}, "estimate", False),
        ("oddsratio", {}, "measure", True),
        ("oddsratio", {"method": "f"}, "measure", True),
        ("oddsratio", {"method": "wald"}, "measure", False),
    ],
)
def test_only_a_search_may_tie_and_only_on_another_build(function, arguments, field, searches):
    call = Call(function, arguments)
    assert not allowed(call, f"res${field}", 0.5)
    with local_options(R="4.5"):
        assert bool(allowed(call, f"res${field}", 0.5)) == searches
