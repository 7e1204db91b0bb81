"""What a call does with an input: its number, its InputWarnings, or its error."""

import io
import warnings

import pandas as pd

from rcompat import InputWarning


def csv(text, **options):
    """A frame from the lines of a file, written with / between them."""
    return pd.read_csv(io.StringIO(text.replace("/", "\n")), **options)


def doubts(function, *arguments, **options):
    """The result, and the messages of the InputWarnings. Other warnings are ignored."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        warnings.simplefilter("always", InputWarning)
        result = function(*arguments, **options)
    return result, [str(entry.message) for entry in caught]
