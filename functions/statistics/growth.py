"""Growth of series over time."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import note, view, worksheet_function
from quantsheet.functions.core.arguments import SeriesTable
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.results import blank_where, grid
from quantsheet.functions.periods import Timeline

_HEADINGS = ("First", "Last", "Minimum", "Maximum", "Total growth", "Compound growth", "Steps")


@dataclass(frozen=True)
class GrowthTable:
    data: pd.DataFrame

    @view
    def summary(self) -> pd.DataFrame:
        """Per series, from its own first value to its last: both, the extremes, and total and compound growth."""
        labels = self.data.index
        years = Timeline.of(labels).years
        note(f"growth steps are {'rows' if years is None else 'years'}")
        times = np.arange(len(labels)) if years is None else years
        rows = [_growth(values, times) for values in self.data.to_numpy().T]
        return grid("Series", self.data.columns, _HEADINGS, np.array(rows, dtype=object))

    @view
    def chain(self) -> pd.DataFrame:
        """Each value divided by the one before it; blank in the first row and next to a blank."""
        return self._against(self.data.shift().to_numpy())

    @view
    def fixed_base(self) -> pd.DataFrame:
        """Each value divided by its series' first."""
        return self._against(self.data.bfill().to_numpy()[:1])

    def _against(self, bases: np.ndarray) -> pd.DataFrame:
        values = self.data.to_numpy()
        ratios = blank_where(np.isnan(values + bases), values / np.where(bases > 0, bases, np.nan))
        return grid(self.data.index.name or "Period", self.data.index, self.data.columns, ratios)


@worksheet_function("GROWTH_TABLE", in_time=("data",))
def growth_table(data: SeriesTable) -> GrowthTable:
    """Total and compound growth of each series, or its chain and fixed-base indices.

    Compound growth is (last / first)^(1 / steps) - 1. Steps are years where the labels are years or yearly dates, so
    that 2000, 2010, 2015 makes 15, and rows otherwise. Growth from a value of 0 or less is undefined, as is compound
    growth to a negative one.

    Source: R. G. D. Allen, "Index Numbers in Theory and Practice".

    Keywords: CAGR, growth rate, tempo wzrostu.

    Args:
        data: Periods in rows and a column per series; dated rows are sorted oldest first.

    Example:
        =GROWTH_TABLE({"Year","Sales"; 2020,100; 2021,90; 2022,121})
        Series (growth steps are years) | First | Last | Minimum | Maximum | Total growth | Compound growth | Steps
        Sales | 100 | 121 | 90 | 121 | 0.21 | 0.1 | 2
    """
    require_size(len(data), 2, "data", "period")
    timeline = Timeline.of(data.index)
    # Trading days are uneven by nature, and years are counted.
    if timeline.code in ("M", "Q") and timeline.years is None and timeline.gaps().any():
        note("the rows are unevenly spaced in time")
    return GrowthTable(data)


def _growth(values: np.ndarray, times: np.ndarray) -> list[Any]:
    known = ~np.isnan(values)
    if not known.any():
        return [None] * len(_HEADINGS)
    values, steps = values[known], int(np.ptp(times[known]))
    factor = values[-1] / values[0] if values[0] > 0 and steps else np.nan
    compound = factor ** (1 / steps) - 1 if factor >= 0 else np.nan
    return [values[0], values[-1], values.min(), values.max(), factor - 1, compound, steps]
