"""Compound returns: per year, over trailing spans, and by calendar year and month."""

from dataclasses import dataclass
from functools import cached_property
from itertools import starmap
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import CompoundedReturns, CompoundedTable, Moment
from quantsheet.functions.core.labels import label_text, listed
from quantsheet.functions.core.results import blank_gaps, grid
from quantsheet.functions.performance.histories import (
    Histories,
    History,
    PerYear,
    compounded,
    growth_of_one,
    periods_in_a_year,
    require_compoundable,
)
from quantsheet.functions.periods import TRADING_DAYS, Timeline, consecutive, in_window

_SPANS = {
    "1 month": 1,
    "3 months": 3,
    "6 months": 6,
    "Year to date": None,
    "1 year": 12,
    "3 years p.a.": 36,
    "5 years p.a.": 60,
    "10 years p.a.": 120,
}
_TRAILING = (*_SPANS, "Since start", "Years", "First period", "Last period")
_MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()
_DAY = pd.Timedelta(days=1)


@dataclass(frozen=True)
class Calendar:
    """The date on which each row ends, and whether the rows reach to a given day."""

    timeline: Timeline

    @cached_property
    def ends(self) -> pd.DatetimeIndex:
        """Monthly rows may be dated by any day of their month."""
        timeline = self.timeline
        ends = timeline.periods.end_time if timeline.code in "MQY" else timeline.dates  # type: ignore[union-attr]
        return ends.tz_localize(None).normalize()  # type: ignore[union-attr]

    def first_row_after(self, day: pd.Timestamp) -> int:
        """-1 if there should be such a row before the first of the table."""
        row = int(self.ends.searchsorted(day, side="right"))
        return row if row or self._next_end(self.ends[0], -1) <= day else -1

    def closes(self, row: int, unit: str) -> bool:
        """Whether the row is the last of its month (M) or year (Y)."""
        following = self.ends[row + 1] if row + 1 < len(self.ends) else self._next_end(self.ends[row], 1)
        return following.to_period(unit) != self.ends[row].to_period(unit)

    def months_before(self, row: int, months: int) -> pd.Timestamp:
        """The same day so many months earlier; from the last row of a month, that month's end."""
        day = self.ends[row] - pd.DateOffset(months=months)
        return day + pd.offsets.MonthEnd(0) if self.closes(row, "M") else day

    def _next_end(self, end: pd.Timestamp, direction: int) -> pd.Timestamp:
        """When the row before or after the table would end."""
        per_year = self.timeline.per_year
        if self.timeline.code in "MQY":
            return end + pd.offsets.MonthEnd(direction * round(12 / (per_year or 12)))
        if per_year != TRADING_DAYS:
            return end + direction * (np.diff(self.ends).min() if len(self.ends) > 1 else _DAY)
        day = end + direction * _DAY
        while day.day_of_week >= 5 or _is_new_year_holiday(day):
            day += direction * _DAY
        return day


@dataclass(frozen=True)
class ReturnTable:
    histories: Histories
    periods_per_year: PerYear | None

    @view
    def trailing(self) -> pd.DataFrame:
        """A row per fund: its returns up to its last period, annualised beyond one year; blank if it is too young."""
        per_year = self._timeline.required_per_year(self.periods_per_year, "returns")
        funds, periods = self.histories.marked(), self.histories.periods
        if ended := [fund for fund, each in funds.items() if isinstance(each, History) and each.stop < len(periods)]:
            note(f"{listed(ended, 3)} measured to an earlier end")

        def row(history: History) -> list[Any]:
            years = len(history.returns) / per_year
            spans = (self._trailing(history, months, per_year) for months in _SPANS.values())
            whole = compounded(history.returns, max(years, 1))
            return [*spans, whole, years, periods[history.start], periods[history.stop - 1]]

        rows = [row(each) if isinstance(each, History) else [each] * len(_TRAILING) for each in funds.values()]
        return grid("Fund", list(funds), _TRAILING, np.array(rows, dtype=object))

    @view
    def calendar(self) -> pd.DataFrame:
        """A row per year and a column per fund. The last column says which returns cover only part of their year."""
        funds = self.histories.marked()
        years = self._dated("calendar").ends.year
        columns = {
            fund: blank_gaps(self._grouped(history, years).reindex(years.unique()))
            if isinstance(history, History)
            else history
            for fund, history in funds.items()
        }
        result = pd.DataFrame(columns, index=years.unique().astype("int64").rename("Year"))
        return self._with_part_years(result, {fund: each for fund, each in funds.items() if isinstance(each, History)})

    @view
    def months(self) -> pd.DataFrame:
        """For one fund: a row per year, a column per month, and the year's return."""
        if len(self.histories.funds) > 1:
            raise InputError(f"returns: found {counted(len(self.histories.funds), 'fund')}; months shows one.")
        ends = self._dated("months").ends
        if self._timeline.code in "QY":
            raise InputError(f"returns: they are {self._timeline.frequency}; months needs monthly or shorter periods.")
        [(fund, history)] = self.histories.funds.items()
        assert isinstance(history, History)  # a lone fund's failure is the function's
        by_month = self._grouped(history, ends.year, ends.month).unstack().reindex(columns=range(1, 13))
        result = blank_gaps(by_month.set_axis(_MONTHS, axis="columns"))
        result["Whole year"] = self._grouped(history, ends.year)
        return self._with_part_years(result.set_axis(result.index.astype("int64").rename("Year")), {fund: history})

    @view
    def growth(self) -> pd.DataFrame:
        """The growth of 1 put into each fund, from the period before its first return."""
        return self.histories.over_time(growth_of_one)

    @cached_property
    def _timeline(self) -> Timeline:
        return Timeline.of(self.histories.periods)

    @cached_property
    def _calendar(self) -> Calendar | None:
        return None if self._timeline.calendar is None else Calendar(self._timeline)

    def _dated(self, view_name: str) -> Calendar:
        if self._calendar is None:
            raise InputError(f"show: {view_name} needs dates; include them as the first column of returns.")
        return self._calendar

    def _trailing(self, history: History, months: int | None, per_year: float) -> float | None:
        calendar, last = self._calendar, history.stop - 1
        if months is None:
            first = calendar.first_row_after(_new_years_eve(calendar.ends[last])) if calendar else -1
        elif calendar and self._timeline.code == "D":
            first = calendar.first_row_after(calendar.months_before(last, months))
        else:
            count = months / 12 * (self._timeline.per_year or per_year)
            first = history.stop - round(count) if count > 4 or np.isclose(count, round(count)) else -1
        if not history.start <= first <= last:
            return None
        return compounded(history.returns[first - history.start :], max((months or 0) / 12, 1))

    @staticmethod
    def _grouped(history: History, *keys: pd.Index) -> pd.Series:
        return pd.Series(1 + history.returns).groupby([key[history.start : history.stop] for key in keys]).prod() - 1

    def _with_part_years(self, result: pd.DataFrame, funds: dict[Any, History]) -> pd.DataFrame:
        calendar, periods = self._dated("calendar"), self.histories.periods
        parts: dict[int, dict[str, list[Any]]] = {}
        for fund, history in funds.items():
            first, last = history.start, history.stop - 1
            for word, row, is_whole in (
                ("from", first, calendar.first_row_after(_new_years_eve(calendar.ends[first])) == first),
                ("to", last, calendar.closes(last, "Y")),
            ):
                if not is_whole:
                    of_year = parts.setdefault(calendar.ends[row].year, {})
                    of_year.setdefault(f"{word} {label_text(periods[row])}", []).append(fund)

        def mark(limit: str, some: list[Any]) -> str:
            return limit if len(some) == len(funds) else f"{listed(some, 3)} {limit}"

        marks = ["; ".join(starmap(mark, parts.get(year, {}).items())) or None for year in result.index]
        result.insert(result.shape[1], "Part year", np.array(marks, dtype=object), allow_duplicates=True)
        return result


@worksheet_function("ANNUAL_RETURN", in_time=("returns",))
def annual_return(returns: CompoundedReturns, periods_per_year: PerYear | None = None) -> float:
    """The compound return per year: Π(1 + r)^(periods_per_year / n) - 1.

    A history shorter than a year is annualised too. A blank or a missing period between returns is an error.

    Source: Carl Bacon, "Practical Portfolio Performance Measurement and Attribution".

    Keywords: CAGR, annualised return, geometric mean return.

    Args:
        periods_per_year: Periods in a year; read from the dates if omitted or auto, and 252 for trading days.

    Example:
        =ANNUAL_RETURN({0.1; -0.05; 0.08; 0.02}, 2)
        0.072927
    """
    returns = consecutive(returns, "returns")
    require_compoundable(returns)
    return compounded(returns.to_numpy(), len(returns) / periods_in_a_year(periods_per_year, returns))


@worksheet_function("RETURN_TABLE", in_time=("returns",))
def return_table(
    returns: CompoundedTable, periods_per_year: PerYear | None = None, last: Moment | None = None
) -> ReturnTable:
    """The compound returns of a factsheet: trailing, by calendar year, by month, and as the growth of 1.

    Each fund uses its own periods, and a return belongs to the month and year of its date. A trailing span of daily
    returns starts on the same day of an earlier month, or at a month's end if it ends at one; other spans count rows,
    so 13 weeks are 3 months. Since start (since inception) is ANNUAL_RETURN, except that a history under a year is not
    annualised.

    Source: Carl Bacon, "Practical Portfolio Performance Measurement and Attribution".

    Keywords: trailing returns, calendar returns, year to date.

    Args:
        returns: Simple returns as fractions, a column per fund, with their dates.
        periods_per_year: Periods in a year; read from the dates if omitted or auto, and 252 for trading days.
        last: The date to report at; later rows are left out.

    Example:
        =RETURN_TABLE({"Quarter","Fund"; "2023Q3",0.1; "2023Q4",-0.05; "2024Q1",0.02}, "show=calendar")
        Year | Fund | Part year
        2023 | 0.045 | from 2023Q3
        2024 | 0.02 | to 2024Q1
    """
    return ReturnTable(Histories.of(returns[in_window(returns.index, None, last)]), periods_per_year)


def _new_years_eve(day: pd.Timestamp) -> pd.Timestamp:
    return pd.Timestamp(year=day.year - 1, month=12, day=31)


def _is_new_year_holiday(day: pd.Timestamp) -> bool:
    """Many exchanges close on 31 December, and all on New Year's Day or the Monday that stands for it."""
    return (day.month, day.day) in ((12, 31), (1, 1)) or (day.month, day.day, day.day_of_week) == (1, 2, 0)
