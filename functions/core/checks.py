"""Conditions on data that many methods share, each failing with a message that points at the cell."""

from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core.errors import InputError
from quantsheet.functions.core.labels import Data, label_text
from quantsheet.functions.core.notes import counted, note


def refuse(data: pd.Series | pd.DataFrame, faulty: Any, name: str, needed: str) -> None:
    """Raise at the first cell where `faulty` holds: `refuse(prices, prices <= 0, "prices", "a positive price")`."""
    faults = np.asarray(faulty.to_numpy() if isinstance(faulty, pd.Series | pd.DataFrame) else faulty, dtype=bool)
    if not faults.any():
        return
    place = tuple(np.argwhere(faults)[0])
    where = f"row {label_text(data.index[place[0]])}"
    if isinstance(data, pd.DataFrame):
        where += f", column {label_text(data.columns[place[1]])}"
    value = data.to_numpy()[place]
    found = "a blank" if pd.isna(value) else f"{value:.10g}" if isinstance(value, float) else label_text(value)
    raise InputError(f"{name}, {where}: found {found}; {needed} is needed.")


def require_complete(data: pd.Series | pd.DataFrame, name: str) -> None:
    refuse(data, data.isna(), name, "a value")


def require_size(count: int, least: int, name: str, what: str = "row") -> None:
    if count < least:
        raise InputError(
            f"{name}: found {counted(count, what)}; at least {least} {'is' if least == 1 else 'are'} needed."
        )


def complete_rows(*ranges: pd.Series | pd.DataFrame | None) -> np.ndarray:
    """Which rows of paired ranges have no blank in any of them. The number of the others is noted."""
    gaps = [data.isna().to_numpy().reshape(len(data), -1).any(axis=1) for data in ranges if data is not None]
    incomplete = np.logical_or.reduce(gaps)
    if incomplete.any():
        note(f"{counted(int(incomplete.sum()), 'incomplete row')} left out", "incomplete")
    return ~incomplete


def used_rows(**ranges: pd.Series | None) -> np.ndarray:
    """Which rows of paired series are filled in. A wholly blank row is skipped; a partly blank one is an error."""
    given = {name: series for name, series in ranges.items() if series is not None}
    used = np.logical_or.reduce([series.notna().to_numpy() for series in given.values()])
    for name, series in given.items():
        refuse(series, used & series.isna().to_numpy(), name, "a value")
    return used


def unbroken(data: Data, name: str) -> Data:
    """The stretch in which every series has begun and none has ended; a blank inside it is an error."""
    filled = np.flatnonzero(data.notna().to_numpy().reshape(len(data), -1).all(axis=1))
    if not len(filled):
        raise InputError(f"{name}: no row is complete; values without blanks are needed.")
    stretch = data.iloc[filled[0] : filled[-1] + 1]
    refuse(stretch, stretch.isna(), name, "an unbroken series")
    if len(stretch) < len(data):
        note(f"{counted(len(data) - len(stretch), 'incomplete row')} at the ends left out", "incomplete")
    return stretch


def is_constant(values: np.ndarray) -> Any:
    """Per column, whether it varies by no more than rounding noise."""
    least, most = values.min(axis=0), values.max(axis=0)
    return most - least <= 1e-14 * np.maximum(most, -least)
