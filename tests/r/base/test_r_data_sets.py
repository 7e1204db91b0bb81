"""R's own data sets, read from R, through the functions that make and reshape tables."""

import inspect

import pandas as pd
import pytest

import rcompat
from rcompat._calls import Call
from rcompat._validation.answers.description import answer_of
from rcompat._validation.comparer.fields import compare
from rcompat._validation.r_process import session

pytestmark = pytest.mark.live


def frame_from_r(name):
    fields = session.ask(f"res <- as.data.frame(datasets::{name})").fields
    columns = {}
    for column in fields["res@names"]:
        values, levels = fields[f"res${column}"], fields.get(f"res${column}@levels")
        columns[column] = values if levels is None else rcompat.factor(values, levels)
    return pd.DataFrame(columns)


@pytest.mark.parametrize(
    ("name", "python", "r"),
    [
        ("UCBAdmissions", "xtabs('Freq ~ .', d)", "x"),
        ("UCBAdmissions", "xtabs('Freq ~ Gender + Admit', d)", "margin.table(x, 2:1)"),
        ("UCBAdmissions", "addmargins(xtabs('Freq ~ .', d))", "addmargins(x)"),
        ("UCBAdmissions", "prop_table(xtabs('Freq ~ .', d), [2, 3])", "prop.table(x, 2:3)"),
        ("UCBAdmissions", "ftable(xtabs('Freq ~ .', d), row_vars=3)", "ftable(x, row.vars = 3)"),
        ("HairEyeColor", "ftable(xtabs('Freq ~ .', d))", "ftable(x)"),
        ("HairEyeColor", "xtabs('Freq ~ Eye', xtabs('Freq ~ .', d))", "xtabs(Freq ~ Eye, x)"),
        ("HairEyeColor", "margin_table(xtabs('Freq ~ .', d), 'Sex')", "margin.table(x, 'Sex')"),
        ("HairEyeColor", "xtabs('~ . - Freq - Sex', d)", "xtabs(~ Hair + Eye, x)"),
        ("esoph", "table(d.agegp, d.alcgp)", "with(x, table(agegp, alcgp))"),
        ("esoph", "xtabs('ncases ~ alcgp + tobgp', d)", "xtabs(ncases ~ alcgp + tobgp, x)"),
        (
            "esoph",
            "ftable(xtabs('cbind(ncases, ncontrols) ~ .', d))",
            "ftable(xtabs(cbind(ncases, ncontrols) ~ ., x))",
        ),
        (
            "esoph",
            "xtabs('~ agegp', d, d.ncases > 4, drop_unused_levels=True)",
            "xtabs(~ agegp, x, ncases > 4, drop.unused.levels = TRUE)",
        ),
    ],
)
def test_agrees_with_r(name, python, r):
    ours = answer_of(
        lambda: eval(python, dict(inspect.getmembers(rcompat)) | {"d": frame_from_r(name)})
    )
    theirs = session.ask(f"x <- datasets::{name}; res <- {r}")
    assert (ours.error, theirs.error) == (None, None)
    assert [f for f in compare(Call("xtabs", {}), ours, theirs) if f.verdict != "agrees"] == []
