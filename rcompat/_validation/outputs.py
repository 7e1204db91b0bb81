"""The files that a command writes: checked before anything runs, and written one by one."""

import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

_CODE = {".r": "an R script", ".rmd": "an R script", ".qmd": "an R script", ".ipynb": "a notebook"}


def _is_same(first: Path, second: Path) -> bool:
    if first.exists() or second.exists():
        return first.exists() and second.exists() and first.samefile(second)
    return first.resolve() == second.resolve()


def refuse_harmful(outputs: dict[str, Path], inputs: Iterable[Path]) -> None:
    """Raises ValueError for an output that has no folder or would destroy a file."""
    taken = list(inputs)
    for flag, path in outputs.items():
        if any(_is_same(path, other) for other in taken):
            raise ValueError(f"--{flag} {path} would overwrite a script or another output")
        if kind := _CODE.get(path.suffix.lower()):
            raise ValueError(f"--{flag} {path} is the name of {kind}; give the output's name")
        if path.is_dir() or not path.parent.is_dir():
            raise ValueError(f"--{flag} {path} is not a file in a folder that exists")
        taken.append(path)


def _try_out(path: Path) -> None:
    if path.is_char_device():
        path.write_bytes(b"\n")
    elif path.is_file():
        path.open("ab").close()
    elif not path.exists():
        tempfile.TemporaryFile(dir=path.parent).close()


def fault_in(flag: str, path: Path, write: Callable[[Path], object] = _try_out) -> str:
    """Why an output cannot be written, or "". By default this only tries, and changes no file."""
    try:
        write(path)
    except OSError as error:
        return f"{path} cannot be written: {error.strerror}. Give --{flag} another file."
    return ""
