"""Extends an index by other series that overlap it."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Moment, SeriesTable
from quantsheet.functions.core.checks import refuse, require_size
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import blank_where, grid, table
from quantsheet.functions.periods import in_window
from quantsheet.functions.timeseries.coverage import DatedSeries

SpliceMethod = Literal["regression", "ratio", "link"]

_NOTABLE_GAP = 0.02


class Join(NamedTuple):
    """How one donor was fitted, in the order of the columns of the view factors."""

    factor: float
    overlap: int
    residual_sd: float | None
    filled: int
    gap: float | None


@dataclass(frozen=True)
class Splice:
    periods: pd.Index
    index: np.ndarray
    sources: np.ndarray
    joins: dict[Any, Join]

    @view
    def summary(self) -> pd.DataFrame:
        """Per period, the index and the series that its value came from."""
        columns = {"Index": blank_where(np.isnan(self.index), self.index), "Source": self.sources}
        return table(self.periods.name, self.periods, columns)

    @view
    def factors(self) -> pd.DataFrame:
        """Per donor: its factor, the overlap, the fit there, the periods it filled and its gap at the join."""
        headings = ["Factor", "Overlap", "Residual sd", "Periods filled", "Gap at the join"]
        return grid("Donor", list(self.joins), headings, np.array(list(self.joins.values()), dtype=object))


@worksheet_function("INDEX_SPLICE", in_time=("data",))
def index_splice(
    data: SeriesTable, method: SpliceMethod = "regression", first: Moment | None = None, last: Moment | None = None
) -> Splice:
    """The first series with its blanks filled from the others, each scaled to it where they overlap.

    The first series is never altered. The donors are taken in order, each fitted to the index as extended so far. A
    donor that drifts from the index leaves a false step at the join, except under link; a gap there above 2% is noted.

    Source: "20+ years of Polish residential real estate prices – a house price index proxy".

    Args:
        data: The index, then its donors in order of priority, labelled by period. Blanks are allowed.
        method: The factor: regression through the origin, the ratio of the means, or link, the ratio in the nearest
            common period.
        first: Start of the overlap used for the factors; it does not limit what is filled.
        last: End of that overlap.

    Example:
        =INDEX_SPLICE({"Year","Official","Agency"; 2020,"",45; 2021,100,50; 2022,110,55})
        Year | Index | Source
        2020 | 90 | Agency
        2021 | 100 | Official
        2022 | 110 | Official
    """
    require_size(data.shape[1], 2, "data", "column")
    refuse(data, data <= 0, "data", "a positive value or a blank")
    dated = DatedSeries.read(data, "data")
    series, periods = dated.table, dated.periods
    window = in_window(series.index if periods is None else periods, first, last)
    times = np.arange(len(series)) if periods is None else periods.asi8
    (anchor, index), *donors = ((heading, column.to_numpy(copy=True)) for heading, column in series.items())
    sources = np.where(np.isnan(index), np.array(None), label_text(anchor))
    joins = {}
    for heading, donor in donors:
        common = ~np.isnan(index * donor)
        overlap, missing = np.flatnonzero(common & window), np.flatnonzero(np.isnan(index) & ~np.isnan(donor))
        if not len(overlap):
            inside = "" if window.all() else " from first to last"
            raise InputError(f"data: {label_text(heading)} shares no period with the index{inside}; one is needed.")
        factors = _factors(index, donor, overlap, times, method)
        factor = factors[missing[0] if len(missing) else overlap[0]]
        beside = _nearest(np.flatnonzero(common), times)[missing]
        gap = max(factors[missing] / (index / donor)[beside] - 1, key=abs, default=None)
        if gap is not None and abs(gap) > _NOTABLE_GAP:
            note(f"{label_text(heading)} is {gap:+.1%} off at the join")
        misfit = np.sum((index - factor * donor)[overlap] ** 2)
        spread = np.sqrt(misfit / (len(overlap) - 1)) if len(overlap) > 1 else None
        joins[heading] = Join(factor, len(overlap), spread, len(missing), gap)
        index[missing], sources[missing] = (factors * donor)[missing], label_text(heading)
    return Splice(series.index, index, sources, joins)


def _factors(
    index: np.ndarray, donor: np.ndarray, overlap: np.ndarray, times: np.ndarray, method: SpliceMethod
) -> np.ndarray:
    """What the donor is multiplied by in each row."""
    if method == "link":
        return (index / donor)[_nearest(overlap, times)]
    y, x = index[overlap], donor[overlap]
    return np.full(len(index), x @ y / (x @ x) if method == "regression" else y.mean() / x.mean())


def _nearest(rows: np.ndarray, times: np.ndarray) -> np.ndarray:
    """For every row, the one among `rows` that is nearest in time; the earlier on a tie."""
    return rows[np.searchsorted((times[rows][:-1] + times[rows][1:]) / 2, times)]
