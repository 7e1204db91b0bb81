"""R's side of a run as a file, which `check --save` writes and `compare` reads where there is no R.

Users keep these files, so a later release must read every earlier format whole. In format 1, each
call is a `Statistic` as a list, with its facets and their data as lists too. Those records may
gain fields at their ends, if the fields have defaults.
"""

import hashlib
import json
import os
from pathlib import Path
from typing import Any

from rcompat._validation.answers.statistic import as_plain, from_plain
from rcompat._validation.capture.scripts import checksum_of
from rcompat._validation.compare.r_side import RSide

FORMAT = 1
_KIND = "rcompat check --save"
_AGAIN = "Make it again with: rcompat check SCRIPT --save FILE"
# A file up to this size is also tried with the line endings of the other system.
_LARGEST_TEXT = 2**26


def _seal(content: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _from_folder(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # On Windows, the file may be on another drive.
        return path.resolve().as_posix()


def as_saved(side: RSide, path: Path) -> str:
    """The names of files count from the folder of `path`, so that a project can be moved."""
    content = {
        "kind": _KIND,
        "format": FORMAT,
        "versions": side.versions,
        "files": {_from_folder(file, path.parent): digest for file, digest in side.files.items()},
        "failures": side.failures,
        "unseen": side.unseen,
        "notes": side.notes,
        "calls": as_plain(side.statistics),
    }
    content["sha256"] = _seal(content)
    # With a line for each call, a change shows well under version control.
    calls = ",\n  ".join(json.dumps(call, allow_nan=False) for call in content.pop("calls"))
    return (
        json.dumps(content, indent=1).removesuffix("\n}") + f',\n "calls": [\n  {calls}\n ]\n}}\n'
    )


def is_saved_run(path: Path) -> bool:
    """Anything else is taken for R code."""
    if path.suffix.lower() in (".r", ".rmd", ".qmd"):
        return False
    with path.open("rb") as file:
        return path.suffix.lower() == ".json" or _KIND.encode() in file.read(200)


def load(path: Path) -> RSide:
    """Raises ValueError for a file that is damaged, or is from a later release."""
    try:
        content = json.loads(path.read_bytes())
        number = content["format"] if content["kind"] == _KIND else None
        if isinstance(number, int) and number > FORMAT:
            raise NotImplementedError
        if content.pop("sha256") != _seal(content) or number != FORMAT:
            raise ValueError
        files = {
            Path(os.path.normpath(path.parent / name)): x for name, x in content["files"].items()
        }
        facts = (content[key] for key in ("versions", "failures", "unseen", "notes"))
        return RSide(list(map(from_plain, content["calls"])), files, *facts)
    except NotImplementedError:
        raise ValueError(
            f"{path} is in format {number}, from a later release of rcompat; this one reads up to "
            f"format {FORMAT}. Upgrade rcompat, or save the run again with this release"
        ) from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise ValueError(f"{path} is damaged, or is not a saved run. {_AGAIN}") from None


def _has_checksum(path: Path, digest: str) -> bool:
    """git may have changed the line endings, and that is no change."""
    if checksum_of(path) == digest:
        return True
    if path.stat().st_size > _LARGEST_TEXT:
        return False
    text = path.read_bytes().replace(b"\r\n", b"\n")
    return digest in (hashlib.sha256(x).hexdigest() for x in (text, text.replace(b"\n", b"\r\n")))


def changes(side: RSide) -> tuple[list[str], list[str]]:
    """Sentences on the files that have changed since the save, and on those that are not here."""
    changed, absent = [], []
    for path, digest in side.files.items():
        if not path.is_file():
            absent.append(f"{path} is not here, so it is not known whether it has changed.")
        elif digest and not _has_checksum(path, digest):
            changed.append(f"{path} has changed since the run was saved. {_AGAIN}")
    return changed, absent
