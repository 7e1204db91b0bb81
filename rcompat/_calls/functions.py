"""The register of public functions: what each is called in R, and how R is to call it."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple, TypeVar, cast

from rcompat._calls.call import Call
from rcompat._calls.spelling import checks_keywords
from rcompat._lazy import import_the_rest

_Function = TypeVar("_Function", bound=Callable[..., Any])


class RFunction(NamedTuple):
    """One entry of the register. `r_function` explains the fields."""

    python: Callable[..., Any]
    package: str
    r_name: str
    is_test: bool
    r_setup: str
    python_only: tuple[str, ...]
    needs_recipe: Callable[[Call], bool] | None
    prints_itself: bool
    r_data: Callable[[Call], str] | None

    @property
    def recipe(self) -> str | None:
        """The function's definition in base R, which is the .R file beside its own, if any."""
        from pathlib import Path

        path = Path(inspect.unwrap(self.python).__code__.co_filename).with_suffix(".R")
        return path.read_text(encoding="utf-8").strip() if path.is_file() else None


_entries: dict[str, RFunction] = {}


class _Register(Mapping[str, RFunction]):
    """All the entries by name, those of the functions that nobody has imported yet included."""

    def __getitem__(self, name: str) -> RFunction:
        if name not in _entries:
            import_the_rest()
        return _entries[name]

    def __iter__(self) -> Iterator[str]:
        import_the_rest()
        return iter(sorted(_entries))

    def __len__(self) -> int:
        import_the_rest()
        return len(_entries)


FUNCTIONS = _Register()


def registered(name: str) -> RFunction | None:
    """The entry of a function that has been imported. This imports nothing."""
    return _entries.get(name)


def r_function(
    name: str,
    *,
    is_test: bool = True,
    r_setup: str = "",
    python_only: tuple[str, ...] = (),
    needs_recipe: Callable[[Call], bool] | None = None,
    prints_itself: bool = False,
    r_data: Callable[[Call], str] | None = None,
    former: dict[str, str] | None = None,
) -> Callable[[_Function], _Function]:
    """Register a public function, and make a wrong keyword an error that names the right one.

    Args:
        name: The function in R, with its package: "stats::chisq.test". Empty if R has none.
        is_test: False if it computes no test or measure, like the functions that build tables.
        r_setup: A line that R must run before the call.
        python_only: Arguments that R's function lacks, besides those that any function may have.
        needs_recipe: Tells the calls that only the recipe can repeat. For the others, a recipe
            stands in for the R package where that is not installed.
        prints_itself: Whether R's function prints while it runs, and not when its value is printed.
        r_data: Gives a line, if one is needed, that brings the data into the form that R takes.
        former: For each keyword that R's function no longer has, a sentence on what to write now.
    """

    def register(function: _Function) -> _Function:
        takes_any = function.__code__.co_flags & inspect.CO_VARKEYWORDS
        public = function if takes_any else checks_keywords(function, former, is_test)
        # Pickles and help() then name the function by its public place.
        public.__module__ = "rcompat"
        package, _, r_name = name.rpartition("::")
        _entries[function.__name__] = RFunction(
            public,
            package,
            r_name,
            is_test,
            r_setup,
            python_only,
            needs_recipe,
            prints_itself,
            r_data,
        )
        return cast(_Function, public)

    return register
