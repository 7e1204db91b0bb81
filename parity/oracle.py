"""R's side of a case: live, or as it was recorded."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from parity.case import Case, Suite
from rcompat._bridge import session
from rcompat._bridge.answer import Answer
from rcompat._rcode.literals import r_string

# Gives R's answer under a key: "" for the case itself, a view's name, or a departure's key.
Oracle = Callable[[str], Answer]

PACKAGES = ("base", "epiR", "epitools", "vcd", "broom")


def versions() -> dict[str, str]:
    """Raises RUnavailable if R or a package is missing."""
    return {"R" if name == "base" else name: session.version(name) for name in PACKAGES}


@cache
def _workspace() -> session.Workspace:
    """One workspace for all cases, with the reference functions in its parent."""
    versions()
    workspace = session.Workspace()
    scripts = sorted((Path(__file__).parent / "references").glob("*.R"))
    lines = ["references <- new.env(parent = parent.env(environment()))"]
    lines += [f"sys.source({r_string(str(path))}, references)" for path in scripts]
    lines += ["here <- environment()", "parent.env(here) <- references", "res <- NULL"]
    if error := workspace.ask("\n".join(lines)).error:
        raise RuntimeError(f"the reference functions did not load: {error}")
    return workspace


def live(suite: Suite, case: Case) -> Oracle:
    """Ask for the case first. A view then sees the latest `res`, mended or not."""

    def oracle(key: str) -> Answer:
        if key in suite.views:
            source = f"res <- local({{res <- .res; {suite.views[key].r}}})"
        elif key:
            call = case.r.rpartition("res <- ")[2]
            source = f"CALL <- quote({call})\n{suite.right[key]}\n.res <- res"
        else:
            source = f"rm(list = ls(all.names = TRUE))\n{case.r}\n.res <- res"
        return _workspace().ask(source, printed=suite.views.get(key, suite).printed)

    return oracle
