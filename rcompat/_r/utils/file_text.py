"""A path or an open file as text, with one kind of line ending."""

import codecs
import os
from contextlib import suppress
from importlib import import_module
from typing import Any

from rcompat._arguments import shown

# As in R, a compressed file is known by its first bytes.
_COMPRESSIONS: dict[tuple[bytes, ...], str] = {(b"\x1f\x8b",): "gzip", (b"\xfd7zXZ",): "lzma"}
_COMPRESSIONS[tuple(b"BZh%d1AY&SY" % level for level in range(1, 10))] = "bz2"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_R_ENCODINGS = {"UTF-8-BOM": "utf-8", "UCS-2LE": "utf-16-le", "UCS-2BE": "utf-16-be"}
_OTHER_FORMATS = {
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): "an Excel workbook or a zip file: use pandas.read_excel",
    (b"<stata_dta>",): "a Stata file: use pandas.read_stata",
    (b"$FL2", b"$FL3"): "an SPSS file: use pandas.read_spss",
    (b"X\n\0\0", b"RDX"): "a file of R's own: save it from R with write.csv",
    (b"PAR1",): "a Parquet file: use pandas.read_parquet",
}


def _contents(file: Any) -> bytes | str:
    if hasattr(file, "read"):
        try:
            contents: bytes | str = file.read()
        except UnicodeDecodeError as error:
            raise ValueError(
                f"the file is not in the encoding {error.encoding}, in which it was opened; pass "
                "its path and fileEncoding"
            ) from None
        return contents
    if not isinstance(file, str | os.PathLike):
        raise TypeError(f"file must be a path or an open file, not {shown(file)}")
    if isinstance(file, str) and ("\n" in file or "://" in file):
        fix = "pass the data itself as text=" if "\n" in file else "download it first"
        raise ValueError(f"file must be a path or an open file, not {shown(file)}: {fix}")
    with open(os.path.expanduser(file), "rb") as opened:
        return opened.read()


def _unpacked(data: bytes) -> bytes:
    for starts, module in _COMPRESSIONS.items():
        if data.startswith(starts):
            try:
                data = import_module(module).decompress(data)
            except MemoryError:
                raise
            except Exception as error:  # Each of the three modules has errors of its own.
                raise ValueError(f"the compressed file is damaged: {error}") from None
    for starts, advice in _OTHER_FORMATS.items():
        if data.startswith(starts):
            raise ValueError(f"the file is not text, but {advice}")
    return data


def _encoding_that_fits(data: bytes) -> str:
    """The likeliest encoding in which the bytes are valid. Any bytes are valid in latin1."""
    wide = ("UTF-16BE", "UTF-16LE") if data.startswith(b"\0") else ("UTF-16LE", "UTF-16BE")
    for name in wide if b"\0" in data[:200] else ("UTF-8", "CP1252"):
        with suppress(UnicodeDecodeError):
            data.decode(name)
            return name
    return "latin1"


def _decoded(data: bytes, encoding: str) -> str:
    """A byte-order mark says what the encoding is, whatever was asked for."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    name = marked or _R_ENCODINGS.get(encoding.upper(), encoding or "utf-8")
    try:
        return data.decode(name)
    except LookupError:
        raise ValueError(f"fileEncoding={encoding!r} is not a known encoding") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ValueError(
            f"line {line:,} of the file is not valid {name}. Pass its encoding as fileEncoding; "
            f'it can be read with fileEncoding="{_encoding_that_fits(data)}"'
        ) from None


def read_text(file: object, text: str | None, encoding: str) -> str:
    """The contents of `file`, or else `text`. Every line ends in one newline."""
    if (file is None) == (text is None):
        raise TypeError("give either a file or text, and not both")
    contents = _contents(file) if text is None else text
    if not isinstance(contents, str):
        contents = _decoded(_unpacked(bytes(contents)), encoding)
    if "\0" in contents:
        wide = "UTF-16BE" if contents.startswith("\0") else "UTF-16LE"
        raise ValueError(
            f'the file holds NUL characters: if it is text at all, try fileEncoding="{wide}"'
        )
    contents = contents.lstrip("\ufeff").removesuffix("\x1a")
    contents = contents.replace("\r\n", "\n").replace("\r", "\n")
    return contents if contents.endswith("\n") else contents + "\n"
