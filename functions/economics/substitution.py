"""How fast a new product takes the market from an old one."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Count, SeriesTable
from quantsheet.functions.core.checks import refuse, require_size
from quantsheet.functions.core.kinds import ListOf, Name
from quantsheet.functions.core.labels import has_labels, label_text, require_unique
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import blank_gaps, grid, ratio, table
from quantsheet.functions.economics.logistic_curves import Ceiling, CurveFit, succession
from quantsheet.functions.economics.time_axis import TimeAxis
from quantsheet.functions.periods import in_window, in_years, is_calendar, is_years, oldest_first

Bounds = Annotated[list[Any], ListOf(Name(dated=True), blanks=True)]

_SUMMARY = (
    *("Midpoint", "Midpoint standard error", "Midpoint date", "Duration", "Duration standard error"),
    *("Date of 10%", "Date of 90%", "n", "R²", "Durbin-Watson", "Last actual share", "Last fitted share", "Warnings"),
)


@dataclass(frozen=True)
class Substitution:
    """`fits` and the rows `used` for each belong to the last competitors: of two, only the newcomer is fitted."""

    axis: TimeAxis
    shares: pd.DataFrame
    fits: list[CurveFit]
    used: list[np.ndarray]
    horizon: int

    @view
    def summary(self) -> pd.DataFrame:
        """Per competitor: the midpoint and duration with their errors and dates, the fit, and any warnings."""
        rows = []
        actual, fitted = self._last_shares()
        for place, fit in enumerate(self._fit_per_competitor):
            midpoint, duration = fit.curve.midpoint, fit.curve.duration
            half, tenth, nine_tenths = (self.axis.label_at(midpoint + part * duration) for part in (0, -0.5, 0.5))
            curve = [midpoint, fit.midpoint_error, half, duration, fit.duration_error, tenth, nine_tenths]
            quality = [len(fit.residuals), fit.r_squared, fit.durbin_watson, actual[place], fitted[place]]
            rows.append([*curve, *quality, "; ".join(self._warnings(place)) or None])
        return grid("Competitor", self.shares.columns, _SUMMARY, np.array(rows, dtype=object))

    @view
    def path(self) -> pd.DataFrame:
        """Per period and step ahead: each competitor's actual and fitted share and odds."""
        axis, competitors = self.axis, self.shares.columns
        check_result_size(len(self.shares) + self.horizon, 4 * len(competitors))
        ahead = axis.ahead(self.horizon)
        times = np.concatenate([axis.times, ahead])
        actual = np.vstack([self.shares, np.full((self.horizon, len(competitors)), np.nan)])
        columns = {"t": times}
        for name, seen, fitted in zip(map(label_text, competitors), actual.T, self._fitted(times).T, strict=True):
            columns |= {f"{name} share": seen, f"{name} fitted share": fitted}
            columns |= {f"{name} odds": ratio(seen, 1 - seen), f"{name} fitted odds": ratio(fitted, 1 - fitted)}
        if warnings := self._warnings(len(competitors) - 1):
            note(f"warning for {label_text(competitors[-1])}: {'; '.join(warnings)}")
        periods = pd.Index([*axis.timeline.labels, *map(axis.label_at, ahead)], dtype=object)
        return blank_gaps(table("Period", periods, columns))

    @view
    def residuals(self) -> pd.DataFrame:
        """Per fitted competitor, in log-odds for logit and in shares for nonlinear; blank outside its window."""
        residuals = np.full((len(self.shares), len(self.fits)), np.nan)
        for column, fit, used in zip(residuals.T, self.fits, self.used, strict=True):
            column[used] = fit.residuals
        headings = ["t", *self.shares.columns[-len(self.fits) :]]
        return blank_gaps(grid("Period", self.shares.index, headings, np.column_stack([self.axis.times, residuals])))

    @property
    def _fit_per_competitor(self) -> list[CurveFit]:
        return [self.fits[0].mirrored(), *self.fits] if self.shares.shape[1] == 2 else self.fits

    def _fitted(self, times: np.ndarray) -> np.ndarray:
        if len(self.fits) > 1:
            return succession([fit.curve for fit in self.fits], times, self.axis.step)
        newcomer = self.fits[0].curve.at(times)
        return np.column_stack([1 - newcomer, newcomer])[:, -self.shares.shape[1] :]

    def _last_shares(self) -> tuple[np.ndarray, np.ndarray]:
        """Actual and fitted, in the last period that is known."""
        last = np.flatnonzero(self.shares.iloc[:, 0].notna())[-1]
        return self.shares.to_numpy()[last], self._fitted(self.axis.times)[last]

    def _warnings(self, place: int) -> list[str]:
        times, curve = self.axis.times, self._fit_per_competitor[place].curve
        actual, fitted = (shares[place] for shares in self._last_shares())
        is_newest, reach = place == self.shares.shape[1] - 1, 2 * np.ptp(times)
        doubts = {
            "the curve reaches far beyond the data": max(abs(curve.duration), abs(curve.midpoint - times[0])) > reach,
            "the share never reaches 1%": is_newest and self.shares.iloc[:, place].max() < 0.01,
            "the newcomer is losing share": is_newest and curve.duration < 0,
            "the last fitted share is over a tenth off": abs(fitted - actual) > 0.1 * actual,
        }
        return [doubt for doubt, holds in doubts.items() if holds]


@worksheet_function("SUBSTITUTION_FIT", in_time=("data",))
def substitution_fit(
    data: SeriesTable,
    horizon: Count = 0,
    method: Literal["logit", "nonlinear"] = "logit",
    first: Bounds | None = None,
    last: Bounds | None = None,
    ceiling: Ceiling = 1,
) -> Substitution:
    """Fisher and Pry's logistic substitution: when a newcomer reaches half the market, and how fast.

    The midpoint is the time of half the ceiling, and the duration the time from 10% to 90% of it. Time follows the
    labels: numbers are the time itself, and dates count steps from 1. Periods with a blank, or a share of 0 or 1, are
    left out of the fit without shifting the others. Residuals are usually autocorrelated, which makes the standard
    errors too small. Three or more competitors follow Marchetti and Nakicenovic: unless a window is given, the oldest
    is fitted from its highest share on and the others up to theirs, and one at a time takes the remainder.

    Source: Adam Marszk, "Structure of the US investment company industry over 2000-2017: substitution analysis".

    Keywords: S-curve, diffusion of innovation, logistic growth.

    Args:
        data: The period, then the amounts or shares of the competitors, the oldest product first. A single column is
            the newcomer's share.
        horizon: Steps that `path` runs beyond the data.
        method: logit fits a line to the log-odds, where tiny early shares weigh heavily; nonlinear minimises the
            squared errors of the shares.
        first: Start of the fitting window; with three or more competitors, one for all or one each, blanks allowed.
        last: End of the fitting window, likewise.
        ceiling: The share that the newcomer approaches.

    Example:
        =SUBSTITUTION_FIT({"Year","Old","New"; 2020,90,10; 2021,75,25; 2022,50,50})
        Competitor | Midpoint | Midpoint standard error | Midpoint date | Duration | ...
        Old | 2022 | 0 | 2022 | -4 | ...
        New | 2022 | 0 | 2022 | 4 | ...
    """
    require_size(len(data), 3, "data", "period")
    shares = _shares(_in_order_of_time(_with_periods(data)), ceiling)
    axis, competitors = TimeAxis.of(shares.index, "data"), shares.shape[1]
    places = range(competitors) if competitors > 2 else range(competitors - 1, competitors)
    fits, used = [], []
    windows = zip(places, _one_each(first, len(places), "first"), _one_each(last, len(places), "last"), strict=True)
    for place, start, end in windows:
        own, name = shares.to_numpy()[:, place], label_text(shares.columns[place])
        window = in_window(shares.index, start, end)
        if competitors > 2:
            peak, rows = np.nan_to_num(own).argmax(), np.arange(len(own))
            window &= (rows >= peak) | (start is not None) if place == 0 else (rows <= peak) | (end is not None)
        usable = window & (own > 0) & (own < 1)
        require_size(int(usable.sum()), 3, f"data, {name}", "usable period")
        if unusable := int((window & ~usable).sum()):
            note(f"{counted(unusable, 'period')} with a blank or a share of 0 or 1 left out for {name}")
        fits.append(CurveFit.of(axis.times[usable], own[usable], ceiling, method == "nonlinear", name))
        used.append(usable)
    return Substitution(axis, shares, fits, used, horizon)


def _with_periods(data: pd.DataFrame) -> pd.DataFrame:
    """Take rising whole numbers in the first column as periods if they are years, count, or stand beside shares."""
    leading, rest = data.iloc[:, 0].to_numpy(), data.iloc[:, 1:]
    if has_labels(data) or rest.empty or (leading % 1).any() or not (np.diff(leading) > 0).all() or leading[-1] > 1e9:
        return data
    periods = pd.Index(leading.astype(int), name="Period")
    are_counting = rest.shape[1] > 1 and periods[0] in (0, 1) and (np.diff(periods) == 1).all()
    if not (is_years(periods) or are_counting) and (rest > 1).any(axis=None):
        return data
    note("first column read as periods")
    return rest.set_axis(periods)


def _in_order_of_time(data: pd.DataFrame) -> pd.DataFrame:
    data = oldest_first(data if is_calendar(data.index) else data.set_axis(in_years(data.index)), "data")
    if pd.api.types.is_numeric_dtype(data.index):
        require_unique(data.index, "data", "period")
        return data.sort_index()
    return data


def _shares(data: pd.DataFrame, ceiling: float) -> pd.DataFrame:
    refuse(data, data < 0, "data", "0 or more")
    if data.shape[1] == 1:
        refuse(data, data > 1, "data", "a share from 0 to 1, or the old product's column beside it,")
    elif data.shape[1] > 2 and ceiling < 1:
        raise InputError(f"ceiling: found {ceiling:g}; with three or more competitors it must be 1.")
    shares = data if data.shape[1] == 1 else data / data.to_numpy().sum(axis=1, keepdims=True)
    if ceiling < 1:
        refuse(shares.iloc[:, -1:], shares.iloc[:, -1:] >= ceiling, "data", "a share below the ceiling")
    return shares


def _one_each(bounds: list[Any] | None, count: int, name: str) -> list[Any]:
    if bounds is None or len(bounds) == 1:
        return (bounds or [None]) * count
    if len(bounds) != count:
        raise InputError(f"{name}: found {counted(len(bounds), 'bound')} for {counted(count, 'fitted curve')}.")
    return bounds
