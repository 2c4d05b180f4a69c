"""Warns of numbers that cannot be what their argument takes: prices, per cent, or a rate for a year.

Returns and rates are known by the names that `core/vocabulary.py` gives them. Each test asks for strong evidence, since
a result of one cell is refused on it.
"""

import re
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import note, warn
from quantsheet.functions.core.declaration import WorksheetFunction
from quantsheet.functions.core.labels import has_labels, label_text
from quantsheet.functions.periods import Timeline

_RETURNS = ("returns", "benchmark")
_RATES = ("rf", "target")
_DATA = (np.ndarray, pd.Series, pd.DataFrame)

_PRICE_HEADING = re.compile(r"\b(prices?|close|nav|cena|kurs|zamkni[eę]cie)\b", re.IGNORECASE)
_PER_CENT_HEADING = re.compile(r"%|\b(per ?cent|pct|proc)\b", re.IGNORECASE)
_QUOTED_RATE_HEADING = re.compile(r"\b(wibor|wibid|wiron|euribor|libor|sofr|sonia|[e€]str)(?![a-z])", re.IGNORECASE)
_LEAST_PRICE = 0.5
_LARGE_RETURN = 0.25
_LEAST_YEARLY_RATE = 0.005
_DAYS = 366
_WILDEST_YEAR = 0.65  # the median absolute return at a volatility of about 100% a year


def check_units(function: WorksheetFunction, arguments: dict[str, Any]) -> None:
    if "returns" not in function.parameters:
        return
    for name in _RETURNS:
        if isinstance(data := arguments.get(name), _DATA):
            _check_returns(name, data, getattr(function.parameters[name].kind, "compounded", False))
    for name in _RATES:
        if isinstance(arguments.get(name), float | int | pd.Series) and isinstance(arguments.get("returns"), _DATA):
            _check_rate(name, arguments)


def check_compounded(returns: pd.DataFrame) -> None:
    """For a function that compounds its returns in some views or options only, and otherwise takes any unit."""
    _check_returns("returns", returns, compounded=True)


def _check_returns(name: str, data: Any, compounded: bool) -> None:
    table = data if isinstance(data, np.ndarray) else data.to_numpy()
    # The quick way out for one series: a first value that is no price.
    if table.dtype != float or (table.ndim == 1 and not compounded and table[0] <= _LEAST_PRICE):
        return
    table = table.reshape(len(table), -1)
    # Both tests need many large values, which spares ordinary returns the closer look.
    large = np.count_nonzero(np.abs(table) > _LARGE_RETURN, axis=0)
    suspect = (2 * large >= np.count_nonzero(~np.isnan(table), axis=0)) | (np.fmin.reduce(table, axis=0) < -1)
    headings = data.columns if data.ndim > 1 else [getattr(data, "name", None)]

    def where(place: int) -> str:
        return f"{name}, column {label_text(headings[place])}," if table.shape[1] > 1 else name

    for place in np.flatnonzero(suspect).tolist():
        column, heading = table[:, place], label_text(headings[place])
        column = column[~np.isnan(column)]
        if len(column) and are_prices(column, heading):
            warn(f"{where(place)} seems to hold prices; PRICE_RETURNS turns them into returns", grave=True)
            return
        if len(column) and compounded and _are_per_cent(column, heading, data):
            warn(f"{where(place)} seems to be in per cent; fractions are needed, so divide by 100", "units", grave=True)
            return
    # What is not large for a day is not large for any period, which spares most long series the reading of their dates.
    if compounded and _are_very_large(table, _DAYS, 0).any() and (per_year := _per_year(data) or 0) >= 4:
        for place in np.flatnonzero(_are_very_large(table, per_year, per_year))[:1]:
            note(
                f"{where(place)} read as fractions, which are very large; divide by 100 if they are in per cent",
                "units",
            )


def _are_very_large(table: np.ndarray, per_year: float, least_run: float) -> np.ndarray:
    """By column. A bond fund's returns in per cent are possible as fractions, though hardly outside crypto-assets."""
    counts = np.count_nonzero(~np.isnan(table), axis=0)
    is_wild = 2 * np.count_nonzero(np.abs(table) > _WILDEST_YEAR / per_year**0.5, axis=0) > counts
    doubling = np.count_nonzero(table > 1 / per_year, axis=0)
    is_soaring = (doubling == counts) | ((2 * doubling > counts) & (counts >= least_run))
    return (is_wild | is_soaring) & (counts >= 6)


def are_prices(values: np.ndarray, heading: str) -> bool:
    """Prices are positive, and each lies near the one before. Returns in per cent may be so too, but are small."""
    if len(values) < 3 or values.min() <= _LEAST_PRICE:
        return False
    if _PRICE_HEADING.search(heading):
        return True
    usual_step = np.median(np.abs(np.diff(values)) / values[:-1])
    if _PER_CENT_HEADING.search(heading) or not np.ptp(values):
        return False
    return bool((values.min() >= 20 and usual_step <= 0.25) or (len(values) >= 8 and usual_step <= 0.04))


def heads_quoted_rate(heading: Any) -> bool:
    """Whether a heading names a money-market rate, which is quoted for a year."""
    return isinstance(heading, str) and _QUOTED_RATE_HEADING.search(heading) is not None


def _are_per_cent(values: np.ndarray, heading: str, data: Any) -> bool:
    """A heading with % proves little, as cells formatted in per cent hold fractions; it lowers the bar."""
    usual, per_year = np.median(np.abs(values)), _per_year(data)
    if _PER_CENT_HEADING.search(heading):
        return bool(usual > (1 if per_year == 1 else _LARGE_RETURN) or values.min() < -1)
    if np.count_nonzero(values < -1) > 1:
        return True
    if per_year is not None and per_year >= 12:
        return bool(len(values) >= 6 and usual > 0.3)
    return bool(len(values) >= 3 and usual > 1) or bool(per_year is None and len(values) >= 20 and usual > 0.4)


def _check_rate(name: str, arguments: dict[str, Any]) -> None:
    """A rate for a year, set against the returns of a day, a week or a month."""
    given, returns = arguments[name], arguments["returns"]
    rate = given if isinstance(given, float | int) else given.median()
    if not rate >= _LEAST_YEARLY_RATE:
        return
    stated = arguments.get("periods_per_year")
    per_year = stated if isinstance(stated, float | int) and stated > 1 else _per_year(returns)
    values = np.asarray(returns, dtype=float)
    values = values[~np.isnan(values)]
    # Returns and rate may both be in per cent, so the rate is measured against the returns themselves.
    if len(values) < 2 or rate <= 3 * abs(values.mean()) or rate <= 0.25 * values.std():
        return
    is_out_of_reach = len(values) >= 30 and np.mean(values > rate) < 0.025
    if per_year is None:
        suspect = grave = name == "rf" and is_out_of_reach
    else:
        # Any threshold is a fair target to explore; one that is annualised, or that nothing reaches, is hardly meant.
        is_meant_as_rate = name == "rf" or stated is not None or is_out_of_reach
        suspect = is_meant_as_rate and per_year >= 12 and rate * per_year >= 0.3
        grave = suspect and rate * per_year >= 1 and (name == "rf" or stated is not None)
    if suspect:
        divisor = "the periods in a year" if per_year is None else f"{per_year:g}"
        warn(f"{name} is per period, but {rate:.4g} looks like a yearly rate; divide it by {divisor}", grave=grave)


def _per_year(data: Any) -> float | None:
    return Timeline.of(data.index).per_year if not isinstance(data, np.ndarray) and has_labels(data) else None
