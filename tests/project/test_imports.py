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
