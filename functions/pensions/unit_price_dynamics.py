"""Each fund's unit price against the group's."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Moment, SeriesTable
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import grid, statistics, table, with_row
from quantsheet.functions.pensions.unit_prices import FundGroup, Holdings
from quantsheet.functions.periods import Timeline, time_heading


@dataclass(frozen=True)
class UnitPriceDynamics:
    group: FundGroup

    @view
    def summary(self) -> pd.DataFrame:
        """Per fund: its pace, weight and mean relative, and how it compares; the last row has the group's index."""
        group, index = self.group, self.group.bialek_index
        pace = group.growth ** (1 / len(group.relatives))
        columns = {
            "Pace": pace,
            "Weight": group.fund_weights,
            "Mean relative": group.mean_relatives,
            "Relative pace": pace / index - 1,
            "Rank": rank_largest_first(pace),
            "Like-for-like pace": group.mean_relatives / index - 1,
        }
        funds = table("Fund", group.funds, {heading: self._per_fund(values) for heading, values in columns.items()})
        return with_row(funds, "Group", {"Weight": 1.0, "Mean relative": index})

    @view
    def step_weights(self) -> pd.DataFrame:
        """The weight of each step within each fund, under the step's end date."""
        return grid(self._corner, self.group.dates[1:], self.group.funds, self._per_fund(self.group.step_weights))

    @view
    def series(self) -> pd.DataFrame:
        """The group's index for each step, and its running product."""
        steps = np.average(self.group.relatives, axis=1, weights=self.group.step_units)
        return table(self._corner, self.group.dates[1:], {"Index": steps, "Cumulative index": steps.cumprod()})

    @view
    def indices(self) -> pd.DataFrame:
        """The four indices of UNIT_PRICE_INDEX, the window's ends, and its steps: in all, and in a calendar year."""
        dates = self.group.dates
        timeline, steps = Timeline.of(dates), len(dates) - 1
        years = None
        if (days := timeline.dates) is not None:
            months = 12 * (days[-1].year - days[0].year) + days[-1].month - days[0].month
            years = months / 12 if timeline.code in "MQY" else (days[-1] - days[0]) / pd.Timedelta(days=365.25)
        names = ("Białek", "Two-point", "Statutory", "Chain")
        window = {
            "First": dates[0],
            "Last": dates[-1],
            "Steps": steps,
            "Steps a year": steps / years if years else None,
        }
        return statistics(dict(zip(names, self.group.indices.values(), strict=True)) | window)

    @view
    def years(self) -> pd.DataFrame:
        """The calendar years as windows, the latest first. Each runs from the last date of the year before."""
        dates = self.group.dates
        timeline = Timeline.of(dates)
        if timeline.periods is None or timeline.dates is None:
            return table("Window", ["All"], {"First": [dates[0]], "Last": [dates[-1]]})
        years = timeline.dates.year
        ends = np.union1d(np.flatnonzero(np.diff(years)), [0, len(dates) - 1])[::-1]
        firsts, lasts = ends[1:], ends[:-1]
        reach = timeline.periods[lasts].end_time + pd.Timedelta(days=3 if timeline.code == "D" else 5)  # over holidays
        whole = (years[firsts] < years[lasts]) & (years[lasts] < reach.year)
        names = [
            f"{'Year' if is_whole else 'Part of'} {year}" for year, is_whole in zip(years[lasts], whole, strict=True)
        ]
        return table("Window", names, {"First": dates[firsts], "Last": dates[lasts]})

    @property
    def _corner(self) -> str:
        return time_heading(self.group.dates)

    def _per_fund(self, values: np.ndarray) -> np.ndarray:
        """The values with a blank for each fund that was left out."""
        cells = np.full((*values.shape[:-1], len(self.group.funds)), None)
        cells[..., self.group.complete] = values
        return cells


@worksheet_function("UNIT_PRICE_DYNAMICS", trimmed_together=("prices", "holdings"), in_time=("prices", "holdings"))
def unit_price_dynamics(
    prices: SeriesTable,
    holdings: SeriesTable,
    kind: Holdings = "units",
    first: Moment | None = None,
    last: Moment | None = None,
) -> UnitPriceDynamics:
    """How fast each fund's unit price grows against that of the group.

    A fund's pace is the geometric mean of its price relatives, and its relative pace is pace / Białek's group index -
    1. The index is an arithmetic mean, so volatile prices lower every relative pace by about half the variance of
    returns, and it gives most weight to the steps with most units. Nearly all funds can therefore fall on one side of
    the group. Ranks are unaffected, and the like-for-like pace, which averages the fund as the group is averaged, is
    largely free of both effects. Weights are unit counts, not money, so splitting a fund's units changes the index.

    The tables are matched by date and fund. Every row is one step, and a fund with a blank in the window is left out.
    Beside holdings of a lower frequency, such as month ends, the last price up to each of their dates is taken.

    Source: Jacek Białek (2013), "Zastosowanie autorskiego indeksu wydajności pracy do analizy dynamiki cen jednostek
    rozrachunkowych OFE".

    Example:
        =UNIT_PRICE_DYNAMICS({"A","B"; 10,20; 11,19; 12.1,20.9}, {"A","B"; 100,50; 120,40; 150,60})
        Fund | Pace | Weight | Mean relative | Relative pace | Rank | Like-for-like pace
        A | 1.1 | 0.7115 | 1.1 | 0.0193 | 1 | 0.0193
        B | 1.0223 | 0.2885 | 1.0279 | -0.0528 | 2 | -0.0475
        Group | | 1 | 1.0792 | | |
    """
    return UnitPriceDynamics(FundGroup.of(prices, holdings, kind, first, last))
