"""The proof of `compare`: faithful ports pass, and ports with a planted mistake do not.

To save a run again, use `rcompat check NAME.R --save NAME.json` in examples/ports.
"""

import shutil
from pathlib import Path

import pytest

import rcompat
from parity import mutants
from rcompat._validation import command

EXAMPLES = mutants.FOLDER.parent
ANALYSES = sorted(path.stem for path in (EXAMPLES / "analyses").glob("*.R"))
PORTS = [port.name for port in mutants.PORTS]
QUICK = {"outbreak.py"}


@pytest.fixture
def enter(folder, monkeypatch):
    """Work in a copy of the examples, because a comparison writes a log."""
    shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
    return lambda name: monkeypatch.chdir(folder / name)


def test_each_port_has_an_original_and_does_without_rcompat():
    assert len(ANALYSES) >= 16
    assert len(PORTS) >= 12
    assert [port.with_suffix(".R") for port in mutants.PORTS] == sorted(mutants.FOLDER.glob("*.R"))
    assert [port for port in mutants.PORTS if "rcompat" in port.read_text(encoding="utf-8")] == []


@pytest.mark.live
@pytest.mark.slow
@pytest.mark.parametrize("name", ANALYSES)
def test_a_port_to_rcompat_passes(name, enter):
    enter("analyses")
    rcompat.compare(f"{name}.R", f"{name}.py").assert_ok()


@pytest.mark.parametrize(
    "port", [pytest.param(x, marks=() if x in QUICK else pytest.mark.slow) for x in PORTS]
)
def test_a_faithful_port_passes_against_its_saved_run(port, enter):
    enter("ports")
    rcompat.compare(Path(port).with_suffix(".json"), port, strict=True).assert_ok()


@pytest.mark.live
@pytest.mark.slow
@pytest.mark.parametrize("port", PORTS)
def test_a_faithful_port_passes_against_a_new_run(port, enter):
    enter("ports")
    assert command.main(["check", f"{Path(port).stem}.R", "--save", "new.json"]) == 0
    rcompat.compare("new.json", port, strict=True).assert_ok()


@pytest.mark.slow
def test_planted_mistakes_are_caught_and_explained(folder):
    outcomes = [mutants.judge(mutant) for mutant in mutants.plant(39, seed=2)]
    assert len(outcomes) == 39
    assert {outcome.mutant.cause for outcome in outcomes} == {"data", "options", "method"}
    assert [str(outcome) for outcome in outcomes if not outcome.caught] == []
    wrong = [str(outcome) for outcome in outcomes if not outcome.right_cause]
    assert 1 - len(wrong) / len(outcomes) >= mutants.RIGHT_CAUSES_WANTED, "\n".join(wrong)
