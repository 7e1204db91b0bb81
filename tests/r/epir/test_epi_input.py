"""The forms in which epi_2by2 takes a table, and what it says of one that looks wrong."""

import inspect
import io
import re

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr

import rcompat
from rcompat import InputWarning, Table, addmargins, epi_2by2

CLEAN = [[33, 1667], [27, 2273]]
STRATA = [[[120, 111], [80, 155]], [[161, 117], [130, 124]]]
ON_R_AXES = np.moveaxis(STRATA, 0, 2)
YES_NO, NO_YES = ["yes", "no"], ["no", "yes"]


def long(counts, levels, names=("sex", "smoker", "ill now", "n")):
    """Rows of ([stratum,] exposure, outcome, n), where `levels` are the positive, the negative."""
    rows = [
        (*("ab"[k] for k in index[:-2]), levels[index[-2]], levels[index[-1]], count)
        for index, count in np.ndenumerate(counts)
    ]
    return pd.DataFrame(rows, columns=names[-len(rows[0]) :])


def csv(text):
    return pd.read_csv(io.StringIO(text))


def as_polars(frame):
    return pl.DataFrame(frame.to_dict("list"))


@pytest.mark.parametrize(
    "dat",
    [
        CLEAN,
        [33, 1667, 27, 2273],
        [CLEAN],
        long(CLEAN, "ab")[::-1],
        long(CLEAN, [1, 2], ("e", "o", "people")),
        pd.concat([long([[30, 1000], [7, 2000]], "ab"), long([[3, 667], [20, 273]], "ab")]),
        csv("smoker,ill,well\nyes,33,1667\nno,27,2273"),
        csv("smoker,y,n\nyes,33,1667\nno,27,2273\n,,\n,,"),
        as_polars(csv("smoker,ill,well\nyes,33,1667\nno,27,2273")),
    ],
)
def test_every_form_of_one_table_gives_the_same_result(dat):
    assert epi_2by2(dat) == epi_2by2(CLEAN)


@pytest.mark.parametrize(
    "dat",
    [
        dict(zip("ab", STRATA, strict=True)),
        Table(ON_R_AXES),
        xr.DataArray(ON_R_AXES),
        long(STRATA, "ab"),
        as_polars(long(STRATA, "ab")),
        as_polars(long(STRATA, "ab")).lazy(),
        pa.Table.from_pandas(long(STRATA, "ab")),
    ],
)
def test_every_form_of_strata_gives_the_same_result(dat):
    assert epi_2by2(dat) == epi_2by2(STRATA)


def test_a_cell_without_a_row_is_zero():
    frame = pd.DataFrame({"e": ["a", "b"], "o": ["a", "b"], "n": [4, 5]})
    with pytest.warns(InputWarning, match="zero cell"):
        assert epi_2by2(frame) == epi_2by2([4, 0, 0, 5])


@pytest.mark.parametrize("version", ["2.0.57", "2.0.94"])
def test_as_rows_transposes_each_stratum(version):
    by_rows = epi_2by2(np.swapaxes(STRATA, 1, 2).tolist(), outcome="as.rows", version=version)
    assert by_rows.massoc_detail == epi_2by2(STRATA, version=version).massoc_detail


BACKWARD = np.flip(CLEAN)
BACKWARD_STRATA = np.flip(STRATA, (1, 2))


@pytest.mark.parametrize(
    ("dat", "meant"),
    [
        (Table(BACKWARD, [NO_YES, NO_YES]), CLEAN),
        (Table(np.flip(CLEAN, 0), [NO_YES, YES_NO]), CLEAN),
        (Table(np.flip(CLEAN, 1), [YES_NO, ["control", "case"]]), CLEAN),
        (pd.DataFrame(BACKWARD, [False, True], [False, True]), CLEAN),
        (pd.crosstab(*np.repeat([[1, 1, 0, 0], [1, 0, 1, 0]], np.ravel(CLEAN), axis=1)), CLEAN),
        (csv("smoker,no,yes\nno,2273,27\nyes,1667,33"), CLEAN),
        (as_polars(csv("smoker,no,yes\nno,2273,27\nyes,1667,33")), CLEAN),
        (xr.DataArray(BACKWARD, {"e": NO_YES, "o": NO_YES}), CLEAN),
        ({"unexposed": [27, 2273], "exposed": [33, 1667]}, CLEAN),
        (long(CLEAN, YES_NO), CLEAN),
        (long(CLEAN, [1, 0], (0, 1, 2)), CLEAN),
        (as_polars(long(CLEAN, [True, False])), CLEAN),
        (long(STRATA, YES_NO), STRATA),
        (Table(np.moveaxis(BACKWARD_STRATA, 0, 2), [NO_YES, NO_YES, ["a", "b"]]), STRATA),
        ([pd.DataFrame(table, NO_YES, NO_YES) for table in BACKWARD_STRATA], STRATA),
        ({k: Table(table, [NO_YES, NO_YES]) for k, table in enumerate(BACKWARD_STRATA)}, STRATA),
        (
            [
                Table(BACKWARD_STRATA[0], [NO_YES] * 2),
                pd.DataFrame(BACKWARD_STRATA[1], NO_YES, NO_YES),
            ],
            STRATA,
        ),
    ],
)
def test_the_warning_of_a_negative_first_level_shows_a_line_that_reorders(dat, meant):
    with pytest.warns(InputWarning, match="negative level first") as caught:
        inverted = epi_2by2(dat)
    assert caught[0].filename == __file__
    assert inverted != epi_2by2(meant)
    namespace = dict(inspect.getmembers(rcompat)) | {"dat": dat}
    exec(str(caught[0].message).splitlines()[-1].strip(), namespace)
    assert epi_2by2(namespace["dat"]) == epi_2by2(meant)


def test_the_reordering_line_uses_the_callers_variable():
    smokers = Table(BACKWARD, [NO_YES, NO_YES])
    with pytest.warns(InputWarning, match=re.escape("smokers = smokers[::-1, ::-1]")):
        epi_2by2(smokers)


def test_a_zero_cell_is_named_with_its_stratum():
    with pytest.warns(InputWarning, match=r"dat\[0, 0, 1\] in stratum 1 \('old'\).*homogeneity"):
        epi_2by2({"young": CLEAN, "old": [[0, 9], [4, 7]]})


def test_a_zero_cell_that_spoils_nothing_printed_is_quiet():
    assert epi_2by2([CLEAN, [[0, 9], [4, 7]]], "case.control").n_strata == 2


SUBJECTS = pd.DataFrame({"e": [0, 1] * 9, "o": [0, 0, 1] * 6, "age": range(18), "m": [1, 0] * 9})


@pytest.mark.parametrize(
    ("dat", "message"),
    [
        ({"a": CLEAN, "b": [[0, 0], [0, 0]]}, r"stratum 1 \('b'\) of dat has an empty row"),
        ([CLEAN, CLEAN, [[1, 0], [0, 0]]], "stratum 2 of dat .* no unexposed"),
        (addmargins(Table(CLEAN)), "totals"),
        (addmargins(Table(ON_R_AXES)), "totals"),
        (pd.DataFrame([[5, 0, 5], [5, 5, 10], [10, 5, 15]]), "totals"),
        (pd.crosstab(SUBJECTS.e, SUBJECTS.o, margins=True), "totals"),
        (csv("smoker,ill,well,Total\nyes,3,7,10\nno,2,8,10\nTotal,5,15,20"), "totals"),
        (SUBJECTS[["e", "o"]], "xtabs"),
        (SUBJECTS[["e", "o", "age"]], "xtabs"),
        (SUBJECTS[["e", "o", "m"]].astype(bool), "xtabs"),
        (SUBJECTS, "xtabs"),
        (SUBJECTS.astype(str)[["e", "o", "m"]], "xtabs"),
        (long(CLEAN, ["a", None]), "missing value"),
        (long([[1, -2], [3, 4]], "ab"), "negative"),
        (csv('smoker,well,ill\nyes,"1,667",33\nno,"2,273",27'), "1,667"),
        ([[1e-300, 1], [20, 3]], r"dat\[0, 0\] is 1e-300"),
        ([CLEAN, [[0, 0.2], [0.2, 0.5]]], "stratum 1 of dat adds up to 0.9"),
        (np.array([CLEAN] * 3), "R's axes"),
    ],
)
def test_what_is_no_table_is_refused(dat, message):
    with pytest.raises((ValueError, TypeError), match=message):
        epi_2by2(dat)


def test_a_stratum_of_totals_is_refused():
    with pytest.raises(ValueError, match="stratum 'Total'"):
        epi_2by2({"a": STRATA[0], "b": STRATA[1], "Total": np.sum(STRATA, 0)})


@pytest.mark.parametrize("level", [1e-20, 1 - 1e-16])
def test_a_level_that_doubles_cannot_tell_from_0_or_1_is_refused(level):
    with pytest.raises(ValueError, match="conf_level"):
        epi_2by2(CLEAN, conf_level=level)


def test_labels_need_the_release_that_has_them():
    with pytest.raises(ValueError, match=re.escape("version='2.0.94'")):
        epi_2by2(CLEAN, elab="Smoker")
    with pytest.raises(TypeError, match="olab must be a string"):
        epi_2by2(CLEAN, version="2.0.94", olab=["ill", "well"])
