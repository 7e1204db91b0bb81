"""The comparer excuses what builds of R disagree on, and nothing else."""

import copy

import pytest

from rcompat import fisher_test, local_options, mcnemar_exact, prop_trend_test
from rcompat._calls.comparer import compare
from rcompat._results.description import answer_of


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
