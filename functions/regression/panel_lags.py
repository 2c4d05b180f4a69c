"""Lags and differences within the objects of a panel."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, worksheet_function
from quantsheet.functions.core.arguments import Count, Label
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import find_column, require_unique
from quantsheet.functions.core.ranges import PanelOf
from quantsheet.functions.core.results import blank_gaps
from quantsheet.functions.periods import Timeline
from quantsheet.functions.periods.spelling import spells_period
from quantsheet.functions.reading.panels import numbers_in

MixedPanel = Annotated[pd.DataFrame, PanelOf("variables")]
Differences = Annotated[int, Number(least=0, most=10, whole=True)]
Transform = Literal["lag", "diff", "growth", "mean", "max"]


@dataclass(frozen=True)
class PanelPlaces:
    """Each row's object and period as whole numbers; neighbouring periods are one step apart."""

    objects: np.ndarray
    steps: np.ndarray

    @classmethod
    def of(cls, panel: pd.DataFrame) -> "PanelPlaces":
        rows, found = pd.factorize(panel.index.codes[1])
        periods = panel.index.levels[1][found]
        timeline = Timeline.of(periods)
        if timeline.times is None:
            text = next((period for period in periods if not spells_period(period)), periods[0])
            raise InputError(f'panel: the period "{text}" has no place in time; years, numbers or dates are needed.')
        require_unique(timeline.times, "panel", "period")
        return cls(pd.factorize(panel.index.codes[0])[0], timeline.steps[rows])

    def earlier(self, lag: int) -> np.ndarray:
        """Per row, the position of the same object's row `lag` periods before; -1 if there is none."""
        keys = self.objects * (self.steps.max() + 1 + lag) + self.steps
        return pd.Index(keys).get_indexer(keys - lag)

    def lagged(self, column: pd.Series, lag: int, name: str = "lags") -> pd.Series:
        sources = self.earlier(lag)
        if (sources < 0).all():
            raise InputError(
                f"{name}: no row of the panel has a period that lies {lag:,} before it; use a smaller lag."
            )
        return column.iloc[sources].set_axis(column.index).where(sources >= 0)

    def differenced(self, column: pd.Series, times: int) -> pd.Series:
        for _ in range(times):
            earlier = self.lagged(column, 1, "diff")
            # Equal steps such as 0.3 - 0.2 and 0.2 - 0.1 must stay equal, or their rounding noise would be analysed.
            last_digit = 10 ** (np.ceil(np.log10((column.abs() + earlier.abs()).clip(lower=1e-280))) - 14)
            column = ((column - earlier) / last_digit).round() * last_digit
        return column


def per_row(panel: pd.DataFrame, given: Any, name: str) -> pd.Series:
    """A value per row of the panel, given as a range or as the heading of one of its columns."""
    return given if isinstance(given, pd.Series) else panel.iloc[:, find_column(panel.columns, given, name)]


@worksheet_function("PANEL_TRANSFORM", in_time=("panel",))
def panel_transform(
    panel: MixedPanel, columns: list[Label], method: Transform = "lag", lags: Count = 1
) -> pd.DataFrame:
    """Lags, differences, growth, means or maxima within each object of a panel, row for row with it.

    Rows may come in any order, and a missing period gives a blank rather than the row before. Years, quarters, months,
    weeks and counters step by the greatest common divisor of their gaps; days step through those that the panel has.

    Source: Badi Baltagi, "Econometric Analysis of Panel Data".

    Args:
        columns: The headings of the columns to transform.
        method: lag is the earlier value, diff the change since then, and growth that change over the earlier value
            (blank unless that is positive). mean and max are over the object's filled periods.
        lags: How many periods back.

    Example:
        =PANEL_TRANSFORM({"Firm","Year","Sales"; "A",2021,10; "A",2022,12; "A",2024,15; "B",2021,8; "B",2022,6},
            "Sales", "mean")
        Sales
        12.3333
        12.3333
        12.3333
        7
        7
    """
    results = [_transformed(panel, numbers_in(panel, wanted, "columns"), method, lags) for wanted in columns]
    return blank_gaps(pd.concat([result.reset_index(drop=True) for result in results], axis="columns"))


def _transformed(panel: pd.DataFrame, column: pd.Series, method: Transform, lag: int) -> pd.Series:
    if method in ("mean", "max"):
        return column.groupby(pd.factorize(panel.index.get_level_values(0))[0]).transform(method)
    earlier = PanelPlaces.of(panel).lagged(column, lag)
    if method == "lag":
        return earlier
    return column - earlier if method == "diff" else column / earlier.where(earlier > 0) - 1
