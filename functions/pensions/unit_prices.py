"""Unit prices and unit counts of a group of funds over a window, and the group's indices."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, warn, worksheet_function
from quantsheet.functions.core.arguments import Moment, SeriesTable
from quantsheet.functions.core.checks import refuse, require_size
from quantsheet.functions.core.labels import (
    has_header,
    has_labels,
    label_key,
    label_text,
    listed,
    match_columns,
    require_unique,
)
from quantsheet.functions.periods import Timeline, in_window, oldest_first
from quantsheet.functions.periods.matching import places_in_time
from quantsheet.functions.reading.matching import match_rows

Holdings = Literal["units", "assets"]


@dataclass(frozen=True)
class FundGroup:
    """Dates by funds, for those of `funds` that are `complete` in the window."""

    dates: pd.Index
    funds: pd.Index
    complete: np.ndarray
    prices: np.ndarray
    units: np.ndarray

    @classmethod
    def of(cls, prices: pd.DataFrame, holdings: pd.DataFrame, kind: Holdings, first: Any, last: Any) -> "FundGroup":
        prices, holdings = _same_dates(prices, _same_funds(prices, holdings), first, last)
        require_size(len(prices), 2, "prices, in the window", "date")
        refuse(prices, prices <= 0, "prices", "a positive price")
        refuse(holdings, holdings <= 0, "holdings", "a positive amount, or a blank where the fund did not exist,")
        complete = ~np.isnan(prices.to_numpy() + holdings.to_numpy()).any(axis=0)
        if not complete.any():
            for name, data in (("prices", prices), ("holdings", holdings)):
                refuse(data, data.isna(), name, "at least one fund with no blank in the window")
        if not complete.all():
            note(f"incomplete and left out: {listed(prices.columns[~complete])}", "incomplete")
        _warn_of_uneven_steps(prices.index)
        quotes, held = prices.to_numpy()[:, complete], holdings.to_numpy()[:, complete]
        return cls(prices.index, prices.columns, complete, quotes, held / quotes if kind == "assets" else held)

    @property
    def relatives(self) -> np.ndarray:
        """Steps by funds: each price over the one before."""
        return self.prices[1:] / self.prices[:-1]

    @property
    def growth(self) -> np.ndarray:
        return self.prices[-1] / self.prices[0]

    @property
    def step_units(self) -> np.ndarray:
        return _harmonic_mean(np.stack([self.units[:-1], self.units[1:]]))

    @property
    def fund_weights(self) -> np.ndarray:
        """Białek's beta."""
        sizes = _harmonic_mean(self.units)
        return sizes / sizes.sum()

    @property
    def step_weights(self) -> np.ndarray:
        """Białek's alpha; each fund's sum to 1."""
        return self.step_units / self.step_units.sum(axis=0)

    @property
    def mean_relatives(self) -> np.ndarray:
        return (self.step_weights * self.relatives).sum(axis=0)

    @property
    def bialek_index(self) -> float:
        return float(self.fund_weights @ self.mean_relatives)

    @property
    def asset_shares(self) -> np.ndarray:
        assets = self.prices * self.units
        return assets / assets.sum(axis=1, keepdims=True)

    @property
    def indices(self) -> dict[str, float]:
        return {
            "bialek": self.bialek_index,
            "two_point": float(np.average(self.growth, weights=_harmonic_mean(self.units[[0, -1]]))),
            "statutory": float(self.asset_shares[[0, -1]].mean(axis=0) @ self.growth),
            "chain": float((self.asset_shares[:-1] * self.relatives).sum(axis=1).prod()),
        }


@worksheet_function("UNIT_PRICE_INDEX", trimmed_together=("prices", "holdings"), in_time=("prices", "holdings"))
def unit_price_index(
    prices: SeriesTable,
    holdings: SeriesTable,
    kind: Holdings = "units",
    method: Literal["bialek", "two_point", "statutory", "chain"] = "bialek",
    first: Moment | None = None,
    last: Moment | None = None,
) -> float:
    """The growth factor of the unit prices of a group of funds.

    Białek's index is an average factor per period; the other three cover the whole window. Funds with a blank in the
    window are left out, and UNIT_PRICE_DYNAMICS names them. bialek and two_point weigh by unit counts, so splitting a
    fund's units changes them; statutory and chain weigh by money.

    Source: Jacek Białek (2013), "Zastosowanie autorskiego indeksu wydajności pracy do analizy dynamiki cen jednostek
    rozrachunkowych OFE".

    Args:
        method: bialek weights every step by harmonic means of units; two_point uses the end dates alone; statutory
            weighs by the mean of the first and last asset shares, without the Polish law's 15% cap; chain links the
            steps, each weighted by its opening assets.

    Example:
        =UNIT_PRICE_INDEX({"A","B"; 10,20; 11,19; 12.1,20.9}, {"A","B"; 100,50; 120,40; 150,60})
        1.079197
    """
    return FundGroup.of(prices, holdings, kind, first, last).indices[method]


def _harmonic_mean(values: np.ndarray) -> np.ndarray:
    return 1 / (1 / values).mean(axis=0)


def _same_funds(prices: pd.DataFrame, holdings: pd.DataFrame) -> pd.DataFrame:
    # A lone fund's two columns are headed by what they hold, not by its name.
    if has_header(prices) and has_header(holdings) and max(prices.shape[1], holdings.shape[1]) > 1:
        _require_in_both(prices.columns, holdings.columns, "fund")
    return match_columns(holdings, prices.columns, "holdings")


def _same_dates(prices: pd.DataFrame, holdings: pd.DataFrame, first: Any, last: Any) -> list[pd.DataFrame]:
    """Both tables in the window, oldest first. Outside it, either may have dates that the other lacks."""
    tables = {"prices": prices, "holdings": holdings}
    if not all(Timeline.of(data.index).calendar is not None for data in tables.values()):
        # Other labels have no order of their own, so the prices' order decides what the window holds.
        if has_labels(prices) and has_labels(holdings) and first is None and last is None:
            _require_in_both(prices.index, holdings.index, "date")
        tables = match_rows(tables)
    else:
        tables["prices"] = _at_dates_of(oldest_first(holdings, "holdings"), oldest_first(prices, "prices"))
    windows = []
    for name, data in tables.items():
        data = oldest_first(data, name)
        windows.append(data[in_window(data.index, first, last)])
    prices, holdings = windows
    places = places_in_time(holdings.index, prices.index, "holdings", "prices")
    if places is not None:  # the same period may be spelled otherwise, or be dated at its last trading day
        met = dict(zip(places[places >= 0], prices.index[places >= 0], strict=True))
        holdings = holdings.set_axis([met.get(place, label) for place, label in enumerate(holdings.index)])
    _require_in_both(prices.index, holdings.index, "date")
    return [prices, holdings]


def _at_dates_of(holdings: pd.DataFrame, prices: pd.DataFrame) -> pd.DataFrame:
    """Prices that are quoted more often than the holdings, cut down to the last one up to each date of these."""
    quoted, counts = Timeline.of(prices.index), Timeline.of(holdings.index)
    if not (quoted.per_year and counts.per_year and quoted.per_year > counts.per_year and counts.code != "D"):
        return prices
    rows = quoted.dates.searchsorted(counts.dates, side="right") - 1  # type: ignore[union-attr]
    # A price more than a few days or one of its own periods old is not that date's.
    age = (counts.dates - quoted.dates[rows]).days  # type: ignore[index]
    if len(stale := np.flatnonzero((rows >= 0) & (age >= max(7, 365 / quoted.per_year)) & (rows < len(prices) - 1))):
        raise InputError(f"prices: there is none in the days up to {label_text(holdings.index[stale[0]])}.")
    known = (rows >= 0) & (age < max(7, 365 / quoted.per_year))
    note(f"{quoted.frequency} prices taken at the {counts.frequency} dates of holdings")
    latest = prices.ffill(limit=4, limit_area="inside") if quoted.code == "D" else prices  # over a fund's holidays
    return latest.iloc[rows[known]].set_axis(holdings.index[known])


def _require_in_both(in_prices: pd.Index, in_holdings: pd.Index, what: str) -> None:
    require_unique(in_prices, "prices", what)
    require_unique(in_holdings, "holdings", what)
    for name, own, other in (("holdings", in_holdings, in_prices), ("prices", in_prices, in_holdings)):
        known = set(map(label_key, own))
        if lacking := [label for label in other if label_key(label) not in known]:
            raise InputError(f"{name}: the {what} {label_text(lacking[0])} is missing; both tables need it.")


def _warn_of_uneven_steps(dates: pd.Index) -> None:
    days = Timeline.of(dates).dates
    if days is None:
        return
    gaps = np.diff(days.to_numpy()) / np.timedelta64(1, "D")
    if gaps.max() > max(1.5 * np.median(gaps), 7):
        warn(f"the long gap before {label_text(dates[gaps.argmax() + 1])} counts as one step", "gap")
