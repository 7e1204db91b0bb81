"""The `data:` line of a test."""

from rcompat._options import text_or_none


def data_label(data_name: object, texts: tuple[str, ...], paired: bool) -> str:
    """The user's own label, or else the text of `x`, or of `x` and `y`."""
    given = text_or_none(data_name, "data_name")
    if given is not None:
        return given
    return " and ".join(texts) if paired else texts[0]
