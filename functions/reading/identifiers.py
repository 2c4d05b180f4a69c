"""Keeps columns of identifiers, which are numbers but measure nothing, out of a calculation."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, warn
from quantsheet.functions.core.labels import has_header, label_key, label_text
from quantsheet.functions.reading.evidence import are_distinct_whole, heads_identifiers

_FEWEST_COUNTED = 6  # fewer values may well count up by chance
_LEAST_CODE = 100


def refuse_identifiers(data: pd.DataFrame, name: str) -> None:
    """An error for a column of whole numbers under a heading such as Id, Post code or TERYT."""
    for place, heading in enumerate(data.columns):
        if heads_identifiers(heading) and not (data.iloc[:, place] % 1).any():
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


def warn_of_identifiers(data: pd.DataFrame) -> None:
    """A warning for distinct whole numbers under a heading such as Id, which the method will take for data."""
    for place, heading in enumerate(data.columns):
        if heads_identifiers(heading) and "yes" not in map(label_key, data.columns):
            column = data.iloc[:, place]
            if column.dtype == float and len(column) > 2 and are_distinct_whole(column.to_numpy()):
                warn(f"{label_text(heading)} counts as data but seems to hold identifiers")
