"""A pasted table of prices or returns, made ready for comparing its series."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, warn, worksheet_function
from quantsheet.functions.core.arguments import Moment, SeriesTable
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import blank_gaps, statistics
from quantsheet.functions.performance.classical import RiskFree
from quantsheet.functions.performance.histories import PerYear, Sharing, periods_in_a_year, with_opening
from quantsheet.functions.performance.price_returns import price_returns
from quantsheet.functions.periods import Timeline, in_window, time_heading
from quantsheet.functions.reading.units import are_prices, heads_quoted_rate

Kind = Literal["returns", "per_cent", "prices"]
RateKind = Literal["same", "returns", "yearly", "yearly_per_cent"]

_PERIOD_NAMES = {"daily": "day", "weekly": "week", "monthly": "month", "quarterly": "quarter", "yearly": "year"}
_LARGEST_CASH_LOSS = 0.01  # in a period; a series that falls further is a yield, not the value of a deposit
_HIGHEST_YEARLY_RATE = 0.25


@dataclass(frozen=True)
class FundReturns:
    series: pd.DataFrame
    safe: pd.Series
    periods_per_year: PerYear | None

    @view
    def returns(self) -> pd.DataFrame:
        """Simple returns as fractions, a column per series and the oldest first."""
        return blank_gaps(self.series) if self.series.isna().any(axis=None) else self.series

    @view
    def rf(self) -> pd.DataFrame:
        """The risk-free return of each of those periods."""
        return self.safe.to_frame("Risk-free return")

    @view
    def summary(self) -> pd.DataFrame:
        """How many periods there are, how long they are, and how many make a year by convention and by the calendar."""
        periods = self.series.index
        timeline = Timeline.of(periods)
        per_year = by_calendar = self.periods_per_year
        if not isinstance(per_year, int | float):
            per_year = by_calendar = timeline.per_year
            if timeline.code == "D" and per_year:
                moments = with_opening(timeline.dates)
                by_calendar = len(periods) * 365.25 / (moments[-1] - moments[0]).days
        return statistics(
            {
                "n": len(periods),
                "Period": _PERIOD_NAMES.get(timeline.frequency, "period"),
                "Periods a year": per_year,
                "Periods a calendar year": by_calendar,
                "First period": periods[0],
                "Last period": periods[-1],
            }
        )


@worksheet_function("FUND_RETURNS", paired=("data", "rf"), in_time=("data",))
def fund_returns(
    data: SeriesTable,
    kind: Kind = "returns",
    missing: Sharing = "common",
    rf: RiskFree = 0,
    rf_kind: RateKind = "returns",
    periods_per_year: PerYear | None = None,
    first: Moment | None = None,
    last: Moment | None = None,
) -> FundReturns:
    """The returns of several series over the periods that they share, with the risk-free return of each period.

    A day on which no series has a value is treated as a market holiday. With daily prices, so is a day that any one
    series lacks, and the next return spans it. A blank risk-free rate is filled with the previous one.

    Source: Carl Bacon, "Practical Portfolio Performance Measurement and Attribution".

    Args:
        data: Prices or returns, a column per series, with their dates.
        kind: What the data are: returns as fractions, returns in per_cent, or prices.
        missing: common keeps the periods from the latest start to the earliest end; each keeps all, with blanks.
        rf: The risk-free rate: a number or a series.
        rf_kind: What rf is: the same as the data, returns per period as fractions, or a yearly rate as a fraction or
            in per cent (yearly_per_cent), which is divided by the periods in a year.
        periods_per_year: Periods in a year; read from the dates if omitted or auto.

    Example:
        =FUND_RETURNS({"Month","Old","New"; "2024-01",100,""; "2024-02",110,50; "2024-03",99,51}, "prices")
        Date (the 2 series share 1 period of 2, 2024-03 to 2024-03) | Old | New
        2024-03 | -0.1 | 0.02
    """
    rates = _per_period(pd.Series(rf, data.index, dtype=float), kind, rf_kind, periods_per_year)
    _warn_of_quoted_rates(data, kind)
    is_daily = Timeline.of(data.index).code == "D"
    held = data.notna()
    closed = ~held.any(axis=1).to_numpy() & is_daily
    if kind == "prices" and is_daily and missing == "common":
        closed |= (held.cummax() & held[::-1].cummax()[::-1] & ~held).any(axis=1).to_numpy()
    if closed.any():
        note(f"{counted(int(closed.sum()), 'day')} with a blank treated as non-trading")
        data, rates = data[~closed], _carried_over(rates, closed)
    if kind == "prices":
        returns, rates = price_returns(data).astype(float), rates.iloc[1:]
    else:
        for heading, column in data.items():
            if are_prices(column.dropna().to_numpy(), label_text(heading)):
                raise InputError(
                    f"data: {label_text(heading)} seems to hold prices; returns are needed, unless kind is prices."
                )
        returns = data / 100 if kind == "per_cent" else data
        if kind == "returns":
            refuse(data, data < -1, "data", "a fraction of -1 or more, or the kind per_cent,")
    inside = in_window(returns.index, first, last)
    returns, rates = returns[inside].rename_axis(time_heading(returns.index)), rates[inside]
    rows = _shared(returns, rates) if missing == "common" else slice(None)
    return FundReturns(returns.iloc[rows], rates.iloc[rows].set_axis(returns.index[rows]), periods_per_year)


def _warn_of_quoted_rates(data: pd.DataFrame, kind: Kind) -> None:
    """Such a heading may also stand over what a deposit at that rate was worth or earned, which is fine."""
    for heading, column in data.items():
        if not heads_quoted_rate(heading):
            continue
        if kind == "prices":
            is_quote = column.max() < 100 * _HIGHEST_YEARLY_RATE
        else:
            yearly = column.max() * (Timeline.of(data.index).per_year or 1) / (100 if kind == "per_cent" else 1)
            is_quote = yearly > _HIGHEST_YEARLY_RATE
        if is_quote:
            read_as = "prices" if kind == "prices" else "returns"
            warn(f"{heading} seems to be a yearly interest rate but is read as {read_as}; give it as rf, with rf_kind")


def _per_period(rf: pd.Series, kind: Kind, rf_kind: RateKind, periods_per_year: PerYear | None) -> pd.Series:
    filled = rf.ffill(limit_area="inside")
    if not filled.any():
        return filled
    meaning = kind if rf_kind == "same" else rf_kind
    if meaning == "prices":
        rates = filled.pct_change() if filled.min() > 0.5 else None
        if rates is None or rates.min() < -_LARGEST_CASH_LOSS:
            raise InputError("rf: it does not look like the value of a deposit; set rf_kind to say what it is.")
        return rates
    rates = filled / 100 if meaning in ("per_cent", "yearly_per_cent") else filled
    refuse(rf, rates.abs() > 0.5 + meaning.startswith("yearly") / 2, "rf", "a rate as rf_kind describes it")
    return rates / periods_in_a_year(periods_per_year, rf) if meaning.startswith("yearly") else rates


def _carried_over(rates: pd.Series, closed: np.ndarray) -> pd.Series:
    """The open days' rates, each with those of the closed days before it."""
    growth = (1 + rates).groupby(np.cumsum(~closed) + closed).cumprod()
    return growth[~closed] - 1


def _shared(returns: pd.DataFrame, rates: pd.Series) -> slice:
    filled = np.column_stack([returns.notna(), rates.notna()])
    names = [*map(label_text, returns.columns), "rf"]
    if not filled.any(axis=0).all():
        raise InputError(f"data: {names[int(filled.any(axis=0).argmin())]} has no return in these periods.")
    starts, stops = filled.argmax(axis=0), len(filled) - filled[::-1].argmax(axis=0)
    rows = slice(starts.max(), stops.min())
    if rows.start >= rows.stop:
        raise InputError(
            f"data: {names[stops.argmin()]} ends before {names[starts.argmax()]} starts, so they share no period."
        )
    shared = returns.iloc[rows]
    refuse(shared, shared.isna(), "data", "an unbroken series")
    if len(shared) < (longest := int(filled[:, :-1].any(axis=1).sum())):
        who = f"the {returns.shape[1]} series" if returns.shape[1] > 1 else names[0]
        with_rf = " and rf" * bool(filled[:, :-1].all(axis=1).sum() > len(shared))
        span = f"{label_text(shared.index[0])} to {label_text(shared.index[-1])}"
        note(f"{who}{with_rf} share {counted(len(shared), 'period')} of {longest:,}, {span}")
    return rows
