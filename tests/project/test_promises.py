"""The promises to users: their programs keep working, and what they stored still opens.

data/public-interface.txt holds what has been released. Run this file as a module to add what is
new to it. Any other change to it, or any change to a stored pickle, breaks a promise.
"""

import gzip
import inspect
import io
import pickle
import re
import subprocess
import sys
from pathlib import Path
from typing import get_type_hints

import pytest

import rcompat

DATA = Path(__file__).parents[1] / "data"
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


def still_serves(old, new):
    """Whether a line is unchanged, or is a signature that has only gained optional arguments."""
    gained = r"(, \*)?(, \w+=[^=]+)*\)"
    return old == new or bool(re.fullmatch(re.escape(old[:-1]) + gained, new))


def test_the_public_names_and_signatures_are_those_promised():
    current = {line.partition("(")[0]: line for line in public_interface()}
    promised = (DATA / "public-interface.txt").read_text().splitlines()
    now = (current.get(line.partition("(")[0], "") for line in promised)
    assert [old for old, new in zip(promised, now, strict=True) if not still_serves(old, new)] == []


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


def test_format_1_opens_in_a_process_that_has_not_imported_rcompat():
    program = (
        "import gzip, pickle, sys; print(len(pickle.load(gzip.open(sys.argv[1]))) > 0)\n"
        "print(pickle.loads(b'crcompat._stats.chisq\\nchisq_test\\n.').__name__)\n"
        "print(pickle.loads(b'crcompat._tables.base.categorical\\nRFactor\\n.').__name__)"
    )
    command = [sys.executable, "-c", program, DATA / "stored-1.pickle.gz"]
    printed = subprocess.run(command, capture_output=True, text=True, cwd=DATA.parents[1]).stdout
    assert printed.split() == ["True", "chisq_test", "RFactor"]


@pytest.mark.filterwarnings("ignore::rcompat.QuirkWarning")
def test_a_new_pickle_names_no_private_module():
    modules = set()

    class Watcher(pickle.Unpickler):
        def find_class(self, module, name):
            modules.add(module)
            return super().find_class(module, name)

    old = pickle.loads(gzip.decompress((DATA / "stored-1.pickle.gz").read_bytes()))
    values = [entry[0] for entry in old] + [rcompat.factor(["b", None, "a"], ordered=True)]
    others = [rcompat.InputWarning("x"), rcompat.RUnavailable("x"), rcompat.chisq_test]
    again = Watcher(io.BytesIO(pickle.dumps(values + others))).load()
    assert list(map(str, again)) == list(map(str, values + others))
    assert {module for module in modules if module.startswith("rcompat")} == {"rcompat"}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_gives_the_arguments_and_an_example(name):
    text = inspect.getdoc(FUNCTIONS[name])
    assert ">>> " in text
    assert "Returns:" in text
    assert object not in get_type_hints(FUNCTIONS[name]).values()
    arguments = text.partition("Args:")[2]
    assert [
        key for key in inspect.signature(FUNCTIONS[name]).parameters if key not in arguments
    ] == []


@pytest.mark.slow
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


if __name__ == "__main__":
    (DATA / "public-interface.txt").write_text("\n".join(public_interface()) + "\n")
