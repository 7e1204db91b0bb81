"""R's side of a case: live, or as it was recorded."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache

import rcompat
from parity import embedded
from parity.case import Case, Suite
from rcompat import RUnavailable
from rcompat._calls import script
from rcompat._validation.answers.answer import Answer
from rcompat._validation.comparer.routes import noting_stream
from rcompat._validation.r_process import session
from rcompat._validation.rules.register import route_functions, route_of

# Gives R's answer under a key: "" for the case itself, a view's name, or a departure's key.
Oracle = Callable[[str], Answer]

_CLEAR = "rm(list = ls(all.names = TRUE))"


def versions(*suites: Suite) -> dict[str, str]:
    """Those of R, of the suites' packages, and of broom if it is there to make their views."""
    packages = (script.r_package(suite.function) for suite in suites)
    names = ("base", *filter(None, packages), *["broom"] * has_broom())
    return {"R" if name == "base" else name: embedded.version(name) for name in names}


def has_broom() -> bool:
    try:
        return bool(embedded.version("broom"))
    except RUnavailable:
        return False


def answerable(suite: Suite) -> Suite:
    """The suite without the views that need broom, if broom is not installed."""
    views = {name: view for name, view in suite.views.items() if "broom::" not in view.r}
    return suite if has_broom() else replace(suite, views=views)


def obstacle(suite: Suite) -> str | None:
    """Why the installed R cannot answer this suite, if it cannot."""
    package = suite.needs or script.r_package(suite.function) or "base"
    try:
        installed = embedded.version(package)
    except RUnavailable as error:
        return str(error)
    if suite.release in ("", installed):
        return None
    return f"It needs {package} {suite.release}, and {installed} is installed."


@cache
def _workspace() -> embedded.Workspace:
    """One workspace for all cases, with the routes' functions in its parent."""
    workspace = embedded.Workspace()
    if error := workspace.ask(f"{route_functions()}\nres <- NULL").error:
        raise RuntimeError(f"the routes' functions did not load: {error}")
    return workspace


def live(suite: Suite, case: Case) -> Oracle:
    """Ask for the case first. A view then sees the latest `res`, mended or not."""
    data, _, call = case.r.rpartition("res <- ")
    call = call.removesuffix("\n)")  # the end of the capture, for a function that prints itself
    options = case.r.partition("\n")[0] if case.r.startswith("options(") else ""

    def oracle(key: str) -> Answer:
        if key in suite.views:
            source = f"res <- local({{res <- .res; {suite.views[key].r}}})"
        elif route := route_of(suite.function, key):
            source = "\n".join(
                [f"CALL <- quote({call})", "res <- get0('.res')", route, ".res <- res"]
            )
        elif case.fragile and (apart := session.ask(case.r)).error:
            _workspace().ask(f"{_CLEAR}\n{data}")
            return apart
        else:
            noted = (
                case.r.replace(f"res <- {call}", noting_stream(call))
                if "set.seed" in data
                else case.r
            )
            source = f"{_CLEAR}\n{noted}\n.res <- res"
        return _workspace().ask(f"{options}\n{source}", printed=suite.views.get(key, suite).printed)

    return oracle


@contextmanager
def matching(release: str | None = None) -> Iterator[None]:
    """Match a release of R, by default the live one. Whatever options a case sets are undone."""
    before = rcompat.options(R=release or embedded.version("base"))
    try:
        yield
    finally:
        rcompat.options(before)
