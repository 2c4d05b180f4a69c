"""Reads a table of trades, and puts them in order within each ticker's day."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.labels import has_header, listed, require_unique, word_key
from quantsheet.functions.core.ranges import SeriesOf
from quantsheet.functions.periods.serials import LIKELY_SERIALS, day_numbers, day_zero
from quantsheet.functions.reading.grouping import rows_by_label

_SYNONYMS = {"symbol": "ticker", "timestamp": "time", "datetime": "time"}
_DAY = pd.Timedelta(days=1)
_TIME_OF_DAY = r"\d\d?:\d\d(:\d\d(\.\d+)?)?"


@dataclass(frozen=True)
class Trades:
    """Trades sorted by ticker and time. `rows` has each one's position in the input.

    `tickers` are positions in `names`, and `times` count days as a spreadsheet does. `dated` says whether they came as
    dates rather than bare numbers. `quotes` has the bid and the ask, NaN where there is no usable quote.
    """

    names: list[Any]
    rows: np.ndarray
    tickers: np.ndarray
    times: np.ndarray
    dated: bool
    prices: np.ndarray
    volumes: np.ndarray
    quotes: np.ndarray | None

    @property
    def days(self) -> np.ndarray:
        return np.floor(self.times)

    @property
    def opens_day(self) -> np.ndarray:
        return np.append(True, (np.diff(self.tickers) != 0) | (np.diff(self.days) != 0))

    def shown(self, times: np.ndarray) -> Any:
        """Times in the form in which they were given."""
        return (day_zero() + pd.to_timedelta(times, unit="D")).round("ms") if self.dated else times


def read_trades(table: pd.DataFrame) -> Trades:
    columns = _by_role(table)
    require_complete(columns.filter(["ticker", "date", "time", "price", "volume"]), "trades")
    prices, volumes = (_numbers(columns[role]) for role in ("price", "volume"))
    refuse(columns[["price"]], prices[:, None] <= 0, "trades", "a positive price")
    refuse(columns[["volume"]], volumes[:, None] < 0, "trades", "a volume of at least 0")
    times, dated = _times(columns)
    members = rows_by_label(columns["ticker"], "trades") if "ticker" in columns else {"All": np.arange(len(columns))}
    rows = np.concatenate([_oldest_first(own, times) for own in members.values()])
    tickers = np.repeat(np.arange(len(members)), list(map(len, members.values())))
    quotes = _quotes(columns)
    quotes = None if quotes is None else quotes[rows]
    return Trades(list(members), rows, tickers, times[rows], dated, prices[rows], volumes[rows], quotes)


def _by_role(table: pd.DataFrame) -> pd.DataFrame:
    if has_header(table):
        roles = [_SYNONYMS.get(word_key(heading), word_key(heading)) for heading in table.columns]
        require_unique(roles, "trades", "heading")
        if not ({"price", "volume"} <= set(roles) and {"time", "date"} & set(roles)):
            raise InputError(f"trades: found the headings {listed(table.columns)}; time, price and volume are needed.")
        return table.set_axis(roles, axis="columns")
    first = table.iloc[0, 0]
    roles = ["ticker"] * (isinstance(first, str) and ":" not in first) + ["time", "price", "volume"]
    if table.shape[1] not in (len(roles), len(roles) + 2):
        raise InputError(
            f"trades: found {counted(table.shape[1], 'column')} without headings; ticker (optional), time, price, "
            "volume and optionally bid and ask are needed."
        )
    return table.set_axis([*roles, "bid", "ask"][: table.shape[1]], axis="columns")


def _numbers(column: pd.Series) -> np.ndarray:
    if not pd.api.types.is_numeric_dtype(column):
        is_number = column.map(lambda cell: isinstance(cell, int | float))
        refuse(column.to_frame(), (column.notna() & ~is_number).to_frame(), "trades", "a number")
    return SeriesOf("numbers").accept(column, "trades").to_numpy()


def _times(columns: pd.DataFrame) -> tuple[np.ndarray, bool]:
    lead = columns["date" if "date" in columns else "time"]
    times = _in_days(lead)
    if "date" in columns and "time" in columns:
        times = np.floor(times) + _in_days(columns["time"]) % 1
    elif (times < 1).all():
        note("no dates, so all trades are treated as one day's")
    return times, pd.api.types.is_datetime64_any_dtype(lead)


def _in_days(column: pd.Series) -> np.ndarray:
    if pd.api.types.is_datetime64_any_dtype(column):
        return day_numbers(column)
    if all(isinstance(cell, str) for cell in column):
        clock = column.astype(str)
        refuse(column.to_frame(), ~clock.str.fullmatch(_TIME_OF_DAY).to_frame(), "trades", "a date or a time of day")
        return (pd.to_timedelta(clock.where(clock.str.count(":") == 2, clock + ":00")) / _DAY).to_numpy(dtype=float)
    days = _numbers(column)
    plausible = ((days >= 0) & (days < 1)) | ((days >= LIKELY_SERIALS[0]) & (days <= LIKELY_SERIALS[1]))
    refuse(column.to_frame(), ~plausible[:, None], "trades", "a date or a time of day")
    return days


def _oldest_first(rows: np.ndarray, times: np.ndarray) -> np.ndarray:
    """Trades at the same time keep their order, which is backwards if the whole list runs newest first."""
    own = times[rows]
    return rows[::-1] if own[0] > own[-1] and (np.diff(own) <= 0).all() else rows[np.argsort(own, kind="stable")]


def _quotes(columns: pd.DataFrame) -> np.ndarray | None:
    for pair in (["bid", "ask"], ["low", "high"]):
        if set(pair) <= set(columns):
            bids, asks = (_numbers(columns[role]) for role in pair)
            if pair[0] == "low":
                note("low and high used as bid and ask")
            return np.where(((bids > 0) & (bids <= asks))[:, None], np.column_stack([bids, asks]), np.nan)
    return None
