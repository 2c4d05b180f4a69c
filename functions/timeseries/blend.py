"""Extends an index by the mean of several sources, linked to it in one period."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Moment, SeriesTable
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import has_labels, label_text, listed
from quantsheet.functions.core.results import blank_gaps, blank_where, grid, table
from quantsheet.functions.periods import period_labels
from quantsheet.functions.statistics.association import correlate
from quantsheet.functions.timeseries.coverage import AnnotatedSeries, DatedSeries

_SUSPECT_GAP = 0.15


@dataclass(frozen=True)
class Blend:
    """`counts` says how many sources filled each period; it is 0 where the anchor stands."""

    index: np.ndarray
    counts: np.ndarray
    sources: pd.DataFrame

    @view
    def summary(self) -> pd.DataFrame:
        """Per period the index, and where it was filled, the number of sources and their rescaled range."""
        periods, kept = self.sources.index, self.counts == 0
        columns = {
            "Index": blank_where(np.isnan(self.index), self.index),
            "Sources": blank_where(kept, self.counts),
            "Lowest": blank_where(kept, self.sources.min(axis="columns")),
            "Highest": blank_where(kept, self.sources.max(axis="columns")),
        }
        return table(periods.name, periods, columns)

    @view
    def scaled(self) -> pd.DataFrame:
        """The index beside the rescaled sources."""
        periods, values = self.sources.index, np.column_stack([self.index, self.sources])
        return blank_gaps(grid(periods.name, periods, ["Index", *self.sources.columns], values))

    @view
    def check(self) -> pd.DataFrame:
        """Per source, its log gaps from the index and the correlation of their growth; flagged above a gap of 0.15."""
        headings = ["n", "Root mean square gap", "Largest gap", "Correlation of growth", "Flag"]
        rows = [self._agreement(source) for source in self.sources.to_numpy().T]
        return grid("Source", self.sources.columns, headings, np.array(rows, dtype=object))

    def _agreement(self, source: np.ndarray) -> list[Any]:
        shared = ~np.isnan(source * self.index)
        if not shared.any():
            return [0, None, None, None, None]
        gaps = np.log(source / self.index)[shared]
        steps = shared[1:] & shared[:-1]
        growth = [(series[1:] / series[:-1])[steps] for series in (source, self.index)]
        typical = np.sqrt(np.mean(gaps**2))
        flag = "suspect" if typical > _SUSPECT_GAP else None
        return [len(gaps), typical, max(gaps, key=abs), correlate(growth[0], growth[1]).r, flag]


@worksheet_function("INDEX_BLEND", in_time=("anchor", "sources"))
def index_blend(
    anchor: AnnotatedSeries, sources: SeriesTable, base: Moment, method: Literal["levels", "growth"] = "levels"
) -> Blend:
    """An index with its blanks filled by the mean of other sources, each rescaled to equal it in a base period.

    Rows are matched by their period labels, and the anchor's own values are never altered. A source that helped to fill
    the index looks better in the view check than it is.

    Source: "20+ years of Polish residential real estate prices – a house price index proxy".

    Args:
        anchor: The index with its period labels; columns after the first series are ignored.
        sources: Other series of the same frequency, with their period labels. Blanks are allowed.
        base: The period in which they are linked, or a longer one over which their means are.
        method: levels averages the rescaled values, and can jump when a source enters; growth chains their mean growth
            rates outwards from the anchor, and fills an inner gap backwards.

    Example:
        =INDEX_BLEND({"Year","Index"; 2022,100; 2023,104}, {"Year","A","B"; 2020,8,""; 2021,9,47; 2022,10,50}, 2022)
        Year | Index | Sources | Lowest | Highest
        2020 | 80 | 1 | 80 | 80
        2021 | 92 | 2 | 90 | 94
        2022 | 100 |  |  |
        2023 | 104 |  |  |
    """
    anchor = anchor.iloc[:, :1]
    if not pd.api.types.is_float_dtype(anchor.dtypes.iloc[0]):
        raise InputError("anchor: found text in the first series; distinct period labels, then numbers, are needed.")
    known, others = _read(anchor, "anchor"), _read(sources, "sources")
    if known.frequency != others.frequency:
        raise InputError(
            f"anchor is {known.frequency} and sources are {others.frequency}; give both the same kind of period, "
            "with SERIES_AGGREGATE if need be."
        )
    [level], bases = known.level_at(base), others.level_at(base)
    if np.isnan(level) or np.isnan(bases).all():
        raise InputError(
            f"base: {'the anchor has no' if np.isnan(level) else 'no source has a'} value for {label_text(base)}."
        )
    if np.isnan(bases).any():
        note(f"{listed(sources.columns[np.isnan(bases)])} left out, with no value for {label_text(base)}")
    own, scaled = _by_period(known).align(_by_period(others) * (level / bases), axis="index")
    scaled = scaled.loc[:, ~np.isnan(bases)]
    labels = scaled.index if known.periods is None else period_labels(scaled.index)
    fill = _mean_levels if method == "levels" else _chained_growth
    index, counts = fill(own.to_numpy()[:, 0], scaled.to_numpy())
    return Blend(index, counts, scaled.set_axis(labels.rename(known.table.index.name)))


def _read(data: pd.DataFrame, name: str) -> DatedSeries:
    dated = DatedSeries.read(data, name)
    # Blanks at the edge of a selection are dropped, so by position a late series would silently shift.
    if not has_labels(data) or (dated.periods is None and not pd.api.types.is_integer_dtype(data.index)):
        raise InputError(
            f"{name}: the rows have no periods; a first column of years, dates or period numbers is needed."
        )
    if dated.periods is not None and not dated.periods.is_unique:
        raise InputError(f"{name}: several rows fall on one day; at most one is needed.")
    refuse(data, data <= 0, name, "a positive value or a blank")
    return dated


def _by_period(dated: DatedSeries) -> pd.DataFrame:
    return dated.table if dated.periods is None else dated.table.set_axis(dated.periods)


def _mean_levels(anchor: np.ndarray, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    counts = np.isnan(anchor) * np.sum(~np.isnan(sources), axis=1)
    return np.where(counts > 0, np.nansum(sources, axis=1) / np.maximum(counts, 1), anchor), counts


def _chained_growth(anchor: np.ndarray, sources: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    growth, present = _mean_levels(np.full(len(anchor) - 1, np.nan), sources[1:] / sources[:-1])
    index, counts = anchor.copy(), np.zeros(len(anchor), dtype=int)
    for step in reversed(np.flatnonzero(present)):
        if np.isnan(index[step]) and not np.isnan(index[step + 1]):
            index[step], counts[step] = index[step + 1] / growth[step], present[step]
    for step in np.flatnonzero(present):
        if np.isnan(index[step + 1]) and not np.isnan(index[step]):
            index[step + 1], counts[step + 1] = index[step] * growth[step], present[step]
    return index, counts
