"""The promises to users: their programs keep working, and what they stored still opens.

data/public-interface.txt may gain lines, and a signature there may gain optional arguments at
its end. Any other change to it, or any change to a stored pickle, breaks a promise.
"""

import gzip
import inspect
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import rcompat

DATA = Path(__file__).parent / "data"
FUNCTIONS = {
    f"{module.__name__}.{name}": value
    for module in (rcompat, rcompat.batch)
    for name in module.__all__
    if inspect.isfunction(value := getattr(module, name))
}


def signature(function):
    full = inspect.signature(function)
    plain = [parameter.replace(annotation=full.empty) for parameter in full.parameters.values()]
    return str(full.replace(parameters=plain, return_annotation=full.empty))


def members(kind):
    """The public methods and fields that a class has from this package."""
    for base in kind.__mro__:
        if base.__module__.startswith("rcompat"):
            names = {*vars(base), *inspect.get_annotations(base)}
            yield from (name for name in names if not name.startswith("_"))


def public_interface():
    lines = {name + signature(function) for name, function in FUNCTIONS.items()}
    for name in rcompat.__all__:
        value = getattr(rcompat, name)
        if not inspect.isfunction(value):
            lines.add(f"rcompat.{name}")
        for member in members(value) if inspect.isclass(value) else ():
            method = getattr(value, member, None)
            lines.add(
                f"rcompat.{name}.{member}{signature(method) if inspect.isfunction(method) else ''}"
            )
    return sorted(lines)


def test_the_public_names_and_signatures_are_those_promised():
    assert public_interface() == (DATA / "public-interface.txt").read_text().splitlines()


def test_nothing_else_looks_public():
    for module in (rcompat, rcompat.batch):
        own = {
            name
            for name, value in vars(module).items()
            if getattr(value, "__module__", "") == module.__name__ or module is rcompat
        }
        assert {name for name in own if not name.startswith("_")} <= set(module.__all__)


@pytest.mark.filterwarnings("ignore::rcompat.QuirkWarning")
@pytest.mark.parametrize(
    "path", sorted(DATA.glob("stored-*.pickle.gz")), ids=lambda path: path.name
)
def test_stored_results_open_whole(path):
    entries = pickle.loads(gzip.decompress(path.read_bytes()))
    assert len(entries) >= 25
    for value, printed, fields in entries:
        assert str(value) == printed
        if isinstance(value, rcompat.Result):
            assert value.to_dict() == fields
            assert not value.tidy().empty
            assert "res <- " in value.to_r()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_gives_the_arguments_and_an_example(name):
    text = inspect.getdoc(FUNCTIONS[name])
    assert ">>> " in text
    arguments = text.partition("Args:")[2]
    assert [
        key for key in inspect.signature(FUNCTIONS[name]).parameters if key not in arguments
    ] == []


def test_a_type_checker_sees_the_fields(tmp_path):
    program = (
        "import rcompat as rc\n"
        "x = [[1, 2], [3, 4]]\n"
        "p: float = rc.chisq_test(x).p_value\n"
        "e: rc.Table = rc.chisq_test(x).expected\n"
        "text: str = rc.fisher_test(x).p_value\n"
        "rc.epi_2by2(x).massoc_detail.OR_strata_mle.lower\n"
        "rc.epi_2by2(x).massoc_detail.OR_strata_mle.lowr\n"
    )
    command = [sys.executable, "-m", "mypy", "--config-file=", "--follow-imports=silent"]
    command += ["--cache-dir", tmp_path, "-c", program]
    report = subprocess.run(command, capture_output=True, text=True, cwd=DATA.parent.parent).stdout
    assert [line.split(":")[1] for line in report.splitlines() if "error:" in line] == ["5", "7"]
