"""Keeps columns of identifiers, which are numbers but measure nothing, out of a calculation."""

import re

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, warn
from quantsheet.functions.core.labels import has_header, label_key, label_text

_WORDS = frozenset("# № no nr lp numer id code kod symbol teryt regon nip fips".split())
_PHRASE = re.compile(r"\w+[ _](id|code)|(id|kod)[ _]\w+")
_CAMEL_CASE = re.compile(r"\w*[a-z](ID|Id|Code)")

_FEWEST_COUNTED = 6  # fewer values may well count up by chance
_LEAST_CODE = 100


def refuse_identifiers(data: pd.DataFrame, name: str) -> None:
    """An error for a column of whole numbers under a heading such as Id, Post code or TERYT."""
    for place, heading in enumerate(data.columns):
        if _heads_identifiers(heading) and not (data.iloc[:, place] % 1).any():
            raise InputError(
                f"{name}: column {label_text(heading)} seems to hold identifiers; leave it out, "
                "or give it another heading if it does not."
            )


def note_likely_identifiers(data: pd.DataFrame) -> None:
    """A warning for a column that counts the rows, or for what may be codes at the left of rows without names."""
    values = data.to_numpy()
    suspect = (np.diff(values, axis=0) == 1).all(axis=0) & (len(values) >= _FEWEST_COUNTED)
    if has_header(data) and data.index.equals(pd.RangeIndex(1, len(data) + 1)):
        first = values[:, 0]
        suspect[0] |= first.min() >= _LEAST_CODE and not (first % 1).any() and len(np.unique(first)) == len(first)
    for heading in data.columns[suspect]:
        warn(f"{label_text(heading)} counts as a criterion but may hold identifiers")


def _heads_identifiers(heading: object) -> bool:
    key = label_key(heading).replace(".", "")
    return key in _WORDS or bool(_PHRASE.fullmatch(key) or _CAMEL_CASE.fullmatch(label_text(heading)))
