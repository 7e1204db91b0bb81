"""What every result promises."""

import ast
import copy
import json
import pickle
import subprocess
import sys

import numpy as np
import pytest

import rcompat
from rcompat import chisq_test, fisher_test, matrix
from rcompat._stream import rewound
from tests.ordinary_calls import CALLS, COHORT


def test_keys_and_attributes():
    res = fisher_test(COHORT, conf_int=False)
    assert list(res)[:3] == ["p.value", "conf.int", "estimate"]
    assert res["p.value"] == res.p_value
    assert res["conf.int"] is res.conf_int is res.statistic is None
    assert res.estimate.name == "odds ratio"
    with pytest.raises(KeyError):
        res["statistic"]
    with pytest.raises(AttributeError, match="p_value"):
        _ = res.pvalue


def test_a_result_cannot_be_changed():
    x = matrix([33, 27, 1667, 2273], 2, dimnames=[["a", "b"], ["c", "d"]])
    res = chisq_test(x)
    x.rownames = res.observed.rownames = ["u", "v"]
    assert res.observed.rownames == res.expected.rownames == ["a", "b"]
    with pytest.raises(AttributeError, match="immutable"):
        res.p_value = 0
    with pytest.raises(ValueError, match="read-only"):
        np.asarray(res.expected)[0, 0] = 0


@pytest.mark.filterwarnings("ignore::rcompat.QuirkWarning")
@pytest.mark.parametrize("name", CALLS)
def test_pickle_copy_and_json(name):
    res = CALLS[name]()
    for twin in (pickle.loads(pickle.dumps(res)), copy.deepcopy(res)):
        assert twin == res
        assert repr(twin) == str(res)
        assert twin.to_r() == res.to_r()
        assert twin.tidy().equals(res.tidy())
    assert list(json.loads(json.dumps(res.to_dict(), allow_nan=False))) == list(res)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", CALLS)
def test_the_call_that_a_result_keeps_repeats_it(name):
    res = CALLS[name]()
    with rewound(res._call.stream):
        again = getattr(rcompat, res._call.function)(**res._call.arguments)
    assert again.tidy().equals(res.tidy())


def test_the_data_line_is_the_callers_text():
    tables = {"a": COHORT}
    first, second = ["a", "b"] * 20, ["c"] * 20 + ["d"] * 20
    assert chisq_test(COHORT).data_name == "COHORT"
    assert rcompat.fisher_test(conf_int=False, x=tables["a"]).data_name == 'tables["a"]'
    assert chisq_test(first, y=second).data_name == "first and second"
    assert chisq_test(COHORT, data_name="mine").data_name == "mine"
    assert next(map(chisq_test, [COHORT])).data_name == "x"
    assert chisq_test(*[COHORT]).data_name == "x"


def test_a_first_test_needs_no_source_file_and_no_heavy_import():
    program = (
        "import sys, rcompat as r; lc = r.Table([[33, 1667], [27, 2273]])\n"
        "print(r.chisq_test(lc, correct=False), r.fisher_test(lc.T), r.mcnemar_test(lc * 2))\n"
        "print(sorted({'pandas', 'scipy', 'numba', 'rpy2'} & set(sys.modules)))"
    )
    out = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout
    assert [line[7:] for line in out.split("\n") if line.startswith("data:")] == ["lc", "lc.T", "x"]
    assert out.endswith("[]\n")


def test_the_data_line_in_a_cell_that_was_compiled_as_marimo_compiles_it(tmp_path):
    """Run as a script, a cell keeps its file's lines but loses their indentation."""
    lines = ["a = chisq_test(lc[::-1])", "b = chisq_test(_t)"]
    (path := tmp_path / "notebook.py").write_text("".join(f"    {line}\n" for line in lines))
    tree = ast.parse("\n".join(lines))
    tree.body[1].value.args[0].id = "_cell_MJUe_t"
    names = {"chisq_test": chisq_test, "lc": COHORT, "_cell_MJUe_t": COHORT}
    exec(compile(tree, path, "exec"), names)
    assert (names["a"].data_name, names["b"].data_name) == ("lc[::-1]", "_t")
