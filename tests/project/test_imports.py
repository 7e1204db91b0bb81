"""The names that are imported on demand."""

import pickle
import subprocess
import sys

import pytest

import rcompat
from rcompat._lazy import homes

STRATA = [[[10, 20], [30, 40]], [[15, 25], [35, 20]]]


def in_a_new_process(source, given=b""):
    command = [sys.executable, "-c", f"import pickle, sys, rcompat; {source}"]
    return subprocess.run(command, input=given, capture_output=True, check=True).stdout.decode()


def test_they_are_listed_but_not_imported_at_first():
    modules, names = in_a_new_process("print(*sys.modules); print(*dir(rcompat))").splitlines()
    assert not ({"rcompat.batch", *homes().values()} - {"rcompat"}) & set(modules.split())
    assert set(rcompat.__all__) <= set(names.split())
    with pytest.raises(AttributeError, match="no attribute 'epi2by2'"):
        _ = rcompat.epi2by2


@pytest.mark.parametrize("name", ["woolf_test", "breslow_day_test"])
def test_a_result_opens_before_its_function_is_imported(name):
    res = getattr(rcompat, name)(STRATA)
    source = "print(pickle.load(sys.stdin.buffer).to_r(), end='')"
    assert in_a_new_process(source, pickle.dumps(res)).splitlines() == res.to_r().splitlines()


ORDINARY = """
t = [[12, 7, 9], [5, 16, 11], [8, 9, 14]]
for res in (
    rcompat.chisq_test(t), rcompat.fisher_test(t), rcompat.mcnemar_test(t),
    rcompat.fisher_test([[5, 2], [30, 23]]), rcompat.binom_test(12, 40),
    rcompat.prop_test([12, 7, 9], [40, 40, 40]), rcompat.prop_trend_test([12, 7, 9], [40, 40, 40]),
    rcompat.pairwise_prop_test([12, 7, 9], [40, 40, 40]), rcompat.mantelhaen_test(STRATA),
): str(res)
"""


def test_ordinary_tests_do_without_the_slow_libraries():
    modules = in_a_new_process(f"STRATA = {STRATA}{ORDINARY}print(*sys.modules)").split()
    assert "rcompat._r.stats.binom_test" in modules
    assert not {"scipy", "pandas", "numba", "rcompat._validation"} & set(modules)


def test_a_star_import_leaves_out_the_comparison_with_r():
    modules = in_a_new_process("from rcompat import *; print(*sys.modules)").split()
    assert "rcompat._validation.verify" in modules
    assert not [name for name in modules if ".comparer" in name or ".counterparts" in name]


@pytest.mark.slow
@pytest.mark.parametrize("name", {home: name for name, home in homes().items()}.values())
def test_any_name_may_be_the_first(name):
    assert in_a_new_process(f"print(rcompat.{name}.__doc__ is not None)").strip() == "True"
