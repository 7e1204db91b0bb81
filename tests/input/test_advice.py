"""Advice is tested by following it: the code that a message offers gives the value meant."""

import ast
import re
import warnings
from datetime import date
from io import BytesIO, StringIO
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import rcompat
from tests.input.test_mistakes import SURVEY

_, *BLOCKS = Path(__file__).with_name("advice.txt").read_text("utf-8").strip().split("\n\n")
CASES = [block.split("\n") for block in BLOCKS]

LONG = pd.DataFrame({"g": list("aabb"), "o": list("uvuv"), "n": [37, 14, 19, 52]})
SUBJECTS = LONG.loc[LONG.index.repeat(LONG.n), ["g", "o"]].reset_index(drop=True)
VARIABLES = {
    **{name: getattr(rcompat, name) for name in rcompat.__all__},
    **{"np": np, "pd": pd, "pl": pl, "date": date, "BytesIO": BytesIO, "StringIO": StringIO},
    "M": [[37, 14], [19, 52]],
    "N": [[5, 9], [8, 3]],
    "LONG": LONG,
    "SUBJECTS": SUBJECTS,
    "CODED": pd.DataFrame({"g": SUBJECTS.g == "b", "o": SUBJECTS.o == "v"}).astype(int),
    "COMMAS": 'g,a,b\nu,33,"1,667"\nv,27,"2,273"\n',
    "SURVEY": SURVEY,
}


def value_of(source, namespace):
    """Run the statements, and give the value of the last."""
    *statements, last = ast.parse(source).body
    exec(compile(ast.Module(statements, []), "<case>", "exec"), namespace)
    return eval(compile(ast.Expression(last.value), "<case>", "eval"), namespace)


def messages_of(source, namespace):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        errors = []
        try:
            value_of(source, namespace)
        except (ValueError, TypeError) as error:
            errors.append(str(error))
    return "\n".join([*(str(warning.message) for warning in caught), *errors])


@pytest.mark.filterwarnings("ignore::rcompat.RWarning", "error::rcompat.InputWarning")
@pytest.mark.parametrize(("written", "code", "step", "meant"), CASES, ids=[c[1] for c in CASES])
def test_following_the_advice_gives_the_value_meant(written, code, step, meant):
    namespace = dict(VARIABLES)
    assert code in messages_of(written, namespace)
    found, meant = (
        np.asarray(value_of(line, namespace)) for line in (step.replace("@", code), meant)
    )
    if meant.dtype.kind == "U":
        assert found.tolist() == meant.tolist()
    else:
        assert found.shape == meant.shape
        np.testing.assert_allclose(found.astype(float), meant.astype(float), rtol=1e-9)


def offers_of_code(path):
    """The longest fixed part of each message in which a call follows a word of advice."""
    tree = ast.parse(path.read_text("utf-8"))
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    joined = [node for node in ast.walk(tree) if isinstance(node, ast.JoinedStr)]
    inner = {part for node in joined for part in node.values}
    for node in ast.walk(tree):
        if node in docstrings or node in inner:
            continue
        parts = node.values if node in joined else [node]
        texts = [part.value if isinstance(part, ast.Constant) else "x" for part in parts]
        if all(isinstance(text, str) for text in texts) and OFFER.search("".join(texts)):
            yield max(texts, key=len)


OFFER = re.compile(r"(\b([Pp]ass|[Ww]rite|[Uu]se|with)|first:) [\w.]+\(")
FOLDERS = ("_adapters", "_calls", "_input", "_r", "_tables")


def test_every_message_that_offers_a_call_has_a_case():
    seen = "\n".join(messages_of(case[0], dict(VARIABLES)) for case in CASES)
    package = Path(rcompat.__file__).parent
    paths = [path for folder in FOLDERS for path in (package / folder).rglob("*.py")]
    offers = [(path.name, text) for path in paths for text in offers_of_code(path)]
    assert len(offers) > 30
    assert [offer for offer in offers if offer[1] not in seen] == []
