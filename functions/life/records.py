"""Reads the tables of this field, whose columns are known by position and whose rows are often ages."""

import re
from collections.abc import Iterable
from typing import Annotated, Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import has_labels, label_text
from quantsheet.functions.core.limits import MAGNITUDE
from quantsheet.functions.core.ranges import TableOf

ByAge = Annotated[pd.DataFrame, TableOf("numbers", labels="always")]

_FROM_BIRTH = re.compile(r"(<|under|less than)\s*\d+[a-z ]*")
_AGE_GROUP = re.compile(r"[>≥]?=?\s*(\d+(?:\.\d+)?)\s*(?:(?:-|–|to)\s*(\d+))?\s*\+?[^\d]*")


def lower_bounds(labels: Iterable[Any], name: str) -> np.ndarray:
    """Rising ages from numbers, or from labels such as <1, 5-9 and 85+."""
    given = list(labels)
    lower, upper = np.array([_bounds(label, name) for label in given]).reshape(-1, 2).T
    for faulty, needed in (
        (np.diff(lower) <= 0, "rising ages are"),
        ((lower[1:] > upper[:-1] + 1) | (lower[1:] < upper[:-1]), "age groups that adjoin are"),
    ):
        if faulty.any():
            before, after = map(label_text, given[faulty.argmax() : faulty.argmax() + 2])
            raise InputError(f"{name}: age {after} follows {before}; {needed} needed.")
    return lower


def by_age(data: pd.DataFrame, name: str) -> pd.DataFrame:
    """A table of numbers indexed by the lower bounds of its ages."""
    if not has_labels(data):
        raise InputError(f"{name}: found 1 column; the ages and the values beside them are needed.")
    return data.set_axis(pd.Index(lower_bounds(data.index, name)))


def filled_part(column: pd.Series, name: str) -> pd.Series:
    """A column from its first value to its last."""
    filled = np.flatnonzero(column.notna())
    if not len(filled):
        raise InputError(f"{name} is empty; a value per age is needed.")
    return column.iloc[filled[0] : filled[-1] + 1]


def as_columns(records: pd.DataFrame) -> pd.DataFrame:
    """Records with every field as a column. `set_index` moves one out of them; a filter leaves mere row numbers."""
    is_field = records.index.name is not None or not pd.api.types.is_integer_dtype(records.index)
    return records.reset_index().set_axis(range(1, len(records) + 1)) if is_field else records


def numbers_in(cells: pd.DataFrame, name: str) -> pd.DataFrame:
    """Some columns of records as numbers, with NaN for blanks."""
    if not all(map(pd.api.types.is_float_dtype, cells.dtypes)):
        numeric = cells.map(lambda cell: isinstance(cell, int | float | np.number) and not isinstance(cell, bool))
        refuse(cells, cells.notna() & ~numeric, name, "a number")
        cells = cells.mask(cells.isna(), np.nan)
    numbers = cells.astype(float)
    refuse(numbers, np.abs(numbers.to_numpy()) > MAGNITUDE, name, "a number of ordinary size")
    return numbers


def _bounds(label: Any, name: str) -> tuple[float, float]:
    """An age group's lower bound, and its upper one where the label gives it."""
    if isinstance(label, str):
        text = label.strip().casefold()
        if _FROM_BIRTH.fullmatch(text):
            return 0.0, np.nan
        if match := _AGE_GROUP.fullmatch(text):
            return float(match[1]), float(match[2] or np.nan)
    elif isinstance(label, int | float | np.number) and not isinstance(label, bool) and 0 <= float(label) <= MAGNITUDE:
        return float(label), np.nan
    found = "a blank" if pd.isna(label) else label_text(label)
    raise InputError(f"{name}: found {found} among the ages; a number, or a group such as 5-9 or 85+, is needed.")
