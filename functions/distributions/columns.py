"""Applies a method to each column of a table, so that one unusable column does not hide the others."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from quantsheet.functions.core import QuantsheetError, note
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import grid

Outcome = TypeVar("Outcome")


def filled_columns(data: pd.DataFrame) -> Iterator[tuple[Any, np.ndarray]]:
    return ((heading, column.dropna().to_numpy()) for heading, column in data.items())


def by_column(
    data: pd.DataFrame, name: str, method: Callable[[np.ndarray, str], Outcome]
) -> dict[Any, Outcome | QuantsheetError]:
    """Each column's outcome or failure. `method` gets the values and their place, for messages. Not all may fail."""
    outcomes: dict[Any, Outcome | QuantsheetError] = {}
    for heading, values in filled_columns(data):
        try:
            outcomes[heading] = method(values, f"{name}, column {label_text(heading)}")
        except QuantsheetError as error:
            outcomes[heading] = error
    failures = [outcome for outcome in outcomes.values() if isinstance(outcome, QuantsheetError)]
    if len(failures) == len(outcomes):
        raise failures[0]
    if failures:
        note(str(failures[0]).removesuffix("."))
    return outcomes


def row_per_column(
    outcomes: dict[Any, Outcome | QuantsheetError], headings: Sequence[str], row: Callable[[Outcome], Sequence[Any]]
) -> pd.DataFrame:
    rows = [
        [outcome.as_value()] * len(headings) if isinstance(outcome, QuantsheetError) else row(outcome)
        for outcome in outcomes.values()
    ]
    return grid("Column", list(outcomes), list(headings), np.array(rows, dtype=object)).infer_objects()
