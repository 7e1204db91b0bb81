"""Against live R: its own data sets, the base-R recipes, and its binomial variates."""

import numpy as np
import pytest

import rcompat
from parity import families, oracle
from parity.case import Case, Source, python_literal
from parity.check import check
from parity.suites import all_suites
from rcompat._calls.script import repeating_lines
from rcompat._numerics.sampling.btpe import binomials
from rcompat._numerics.sampling.twister import twister_at
from rcompat._validation.answers.answer import Answer
from rcompat._validation.answers.description import describe
from rcompat._validation.comparer.fields import compare
from rcompat._validation.r_process import session
from rcompat._validation.rules.kinds import PRINTOUT, WARNS

pytestmark = pytest.mark.live

ADMISSIONS, HAIR = "datasets::UCBAdmissions", "datasets::HairEyeColor"
BY_AGE = (
    'with(datasets::esoph, aperm(xtabs(cbind(ncases, ncontrols) ~ (alcgp < "80-119") + agegp), '
    "c(1, 3, 2)))"
)
BY_DOSE = (
    "with(datasets::esoph, table(alcohol = rep(rep(alcgp, 2), c(ncontrols, ncases)), "
    "cancer = rep(0:1, c(sum(ncontrols), sum(ncases)))))"
)


def data_set(expression):
    """An R table, as an argument of a case."""
    fields = session.ask(f"res <- {expression}").fields
    shape = [int(extent) for extent in fields["res@dim"]]
    labels = [fields[f"res@dimnames{axis + 1}"] for axis in range(len(shape))]
    table = rcompat.Table(
        np.reshape(fields["res"], shape, order="F"),
        dict(zip(fields["res@dimtitles"], labels, strict=True)),
    )
    return Source(python_literal(rcompat.as_table(table)), expression)


@pytest.mark.parametrize(
    ("expression", "function", "options"),
    [
        (ADMISSIONS, "mantelhaen_test", {}),
        (ADMISSIONS, "mantelhaen_test", {"exact": True}),
        (ADMISSIONS, "mantelhaen_test", {"exact": True, "alternative": "less"}),
        (ADMISSIONS, "woolf_test", {}),
        (HAIR, "mantelhaen_test", {}),
        (BY_AGE, "mantelhaen_test", {"correct": False}),
        (BY_AGE, "mantelhaen_test", {"exact": True}),
        (BY_AGE, "woolf_test", {}),
        (BY_DOSE, "oddsratio", {}),
        (BY_DOSE, "oddsratio", {"method": "fisher"}),
        (BY_DOSE, "riskratio", {"method": "small"}),
        (f"{HAIR}[, , 1]", "riskratio", {}),
    ],
)
def test_rs_data_sets(expression, function, options):
    suite = all_suites()[function]
    case = Case.of("data set", function, x=data_set(expression), **options)
    outcome = check(suite, case, oracle.live(suite, case))
    assert not outcome.failures, outcome.explain()
    assert "res$p.value" in [finding.path for finding in outcome.findings]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("function", "shape", "options"),
    [
        ("breslow_day_test", (2, 2, 4), {}),
        ("breslow_day_test", (2, 2, 3), {"OR": 1.5, "correct": True}),
        ("woolf_test", (2, 2, 3), {"center": "mh"}),
        ("mcnemar_exact", (2, 2), {"conf_level": 0.9}),
        ("matched_pairs", (2, 2), {}),
    ],
)
def test_recipes_agree(function, shape, options):
    rng, compared = np.random.default_rng(7), 0
    for _ in range(150):
        table = families.dressed(rng, families.draw(rng, shape)[1])
        try:
            res = getattr(rcompat, function)(table, **options)
        except ValueError:
            continue
        theirs = session.ask("\n".join(repeating_lines(res._call, res.data_name)))
        findings = compare(res._call, Answer(dict(describe(res))), theirs)
        differing = [
            f for f in findings if f.verdict != "agrees" and f.path not in (PRINTOUT, WARNS)
        ]
        assert not differing, table.tolist()
        compared += 1
    assert compared > 100


@pytest.mark.parametrize(
    ("n", "p"), [(10, 0.3), (100, 0.29), (61, 0.5), (1000, 0.77), (10**6, 0.31), (10**9, 1e-8)]
)
def test_binomial_variates_are_rs(n, p):
    theirs = session.ask(f"set.seed(3); x <- rbinom(70000, {n}, {p}); res <- list(x)")
    assert binomials(twister_at(3), 70_000, n, p).tolist() == theirs.fields["res$1"]
