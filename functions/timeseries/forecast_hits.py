"""How near forecasts came to the outcome."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import NonNegative, SeriesTable
from quantsheet.functions.core.labels import (
    has_header,
    has_labels,
    label_key,
    label_text,
    match_columns,
    without_note,
)
from quantsheet.functions.core.ranges import MatrixOf
from quantsheet.functions.core.results import blank_where, grid, ratio, statistics, table
from quantsheet.functions.reading.matching import match_rows
from quantsheet.functions.reading.orientation import stated_rows

HIT_SLACK = 1e-12  # so that an error of exactly the tolerance is a hit, whichever way it was rounded

_COUNTS = MatrixOf(counts=True)


@dataclass(frozen=True)
class Errors:
    actual: np.ndarray
    forecast: np.ndarray

    @property
    def relative(self) -> np.ndarray:
        """APE. Against an outcome of 0 it is 0 for a forecast of 0, and 1 for any other."""
        gaps = np.abs(self.actual - self.forecast)
        return np.where(self.actual == 0, np.sign(gaps), ratio(gaps, np.abs(self.actual)))

    @property
    def mean(self) -> float:
        return float(ratio(self.relative.sum(), len(self.actual)))

    def hits(self, tolerance: float) -> int:
        near = self.relative <= tolerance + HIT_SLACK
        return int(np.count_nonzero(np.where(self.actual == 0, self.forecast == 0, near)))

    def share_of_hits(self, tolerance: float) -> float:
        return float(ratio(self.hits(tolerance), len(self.actual)))


@dataclass(frozen=True)
class ForecastHits:
    """Both tables hold NaN in the cells that are not scored."""

    actual: pd.DataFrame
    forecast: np.ndarray
    tolerances: list[float]
    are_flows: bool

    @view
    def summary(self) -> pd.DataFrame:
        """Per tolerance, the count and share of hits; for flows, also among the row and the column totals."""
        scored = {("Hits", "Share of hits"): self._cells}
        for side, axis in (("row", 1), ("column", 0)) if self.are_flows else ():
            totals = Errors(np.nansum(self.actual, axis=axis), np.nansum(self.forecast, axis=axis))
            scored[f"Hits in {side} totals", f"Share of {side} totals"] = totals
        columns: dict[str, list[float]] = {}
        for (count, share), errors in scored.items():
            columns[count] = [errors.hits(tolerance) for tolerance in self.tolerances]
            columns[share] = [errors.share_of_hits(tolerance) for tolerance in self.tolerances]
        return table("Tolerance", self.tolerances, columns)

    @view
    def relative_errors(self) -> pd.DataFrame:
        """Each cell's APE."""
        actual = self.actual
        errors = blank_where(actual.isna(), Errors(actual.to_numpy(), self.forecast).relative)
        return grid(without_note(label_text(actual.index.name or "Row")), actual.index, actual.columns, errors)

    @view
    def accuracy(self) -> pd.DataFrame:
        """MAPE, WAPE, MAE and the APE of the grand total."""
        cells = self._cells
        gaps = np.abs(cells.actual - cells.forecast)
        total = Errors(cells.actual.sum(keepdims=True), cells.forecast.sum(keepdims=True))
        return statistics(
            {
                "MAPE": cells.mean,
                "WAPE": ratio(gaps.sum(), np.abs(cells.actual).sum()),
                "MAE": gaps.mean(),
                "APE of the total": total.mean,
            }
        )

    @property
    def _cells(self) -> Errors:
        scored = ~np.isnan(self.forecast)
        return Errors(self.actual.to_numpy()[scored], self.forecast[scored])


@worksheet_function("FORECAST_HITS", trimmed_together=("actual", "forecast"))
def forecast_hits(
    actual: SeriesTable,
    forecast: SeriesTable,
    tolerance: list[NonNegative] = (0.05, 0.1, 0.15, 0.2),  # type: ignore[assignment]
    kind: Literal["flows", "plain"] | None = None,
) -> ForecastHits:
    """How many forecasts came within given relative errors of the outcome.

    APE is |actual - forecast| / |actual|. Against an outcome of 0, a forecast of 0 is a hit and any other a miss of
    100%. WAPE is the sum of the absolute errors over the sum of the absolute outcomes.

    Source: Filip Chybalski (2006), "Prognozowanie transferów na rynku otwartych funduszy emerytalnych".

    Keywords: forecast accuracy, MAPE, MAE.

    Args:
        actual: The outcomes: a series or a table.
        forecast: Their forecasts, matched by label where both have labels, else by position.
        tolerance: The APEs that still count as a hit; a row of the result for each.
        kind: flows reads a square matrix, skips its diagonal (leave it blank or 0, with no mark such as x), takes a
            blank as none and also scores the totals; plain scores each cell known in both. If omitted, flows where
            rows and columns have the same labels.

    Example:
        =FORECAST_HITS({100; 200; 50; 80}, {104; 180; 60; 40}, {0.05; 0.2})
        Tolerance | Hits | Share of hits
        0.05 | 1 | 0.25
        0.2 | 3 | 0.75
    """
    if kind is None and _names_both_sides_alike(actual):
        kind = "flows"
        note("read as flows between the rows and the columns")
    if kind == "flows":
        _require_comparable_flows(actual, forecast)
    actual, forecast = match_rows({"actual": actual, "forecast": forecast}).values()
    if (unused := forecast.shape[1] - actual.shape[1]) > 0:
        note(f"actual lacks {counted(unused, 'column')} of forecast", "unmatched")
    forecast = match_columns(forecast, actual.columns, "forecast")
    if kind == "flows":
        actual, forecast = _COUNTS.accept(actual, "actual"), _COUNTS.accept(forecast, "forecast")
        scored = ~np.eye(len(actual), dtype=bool)
    else:
        scored = (actual.notna() & forecast.notna()).to_numpy()
        if unpaired := int((actual.notna() ^ forecast.notna()).to_numpy().sum()):
            note(f"{counted(unpaired, 'cell')} known on one side only left out")
    if not scored.any():
        raise InputError("actual and forecast have no cell to score; at least one known in both is needed.")
    return ForecastHits(actual.where(scored), np.where(scored, forecast, np.nan), tolerance, kind == "flows")


def _require_comparable_flows(actual: pd.DataFrame, forecast: pd.DataFrame) -> None:
    if {stated_rows(actual), stated_rows(forecast)} == {"to", "from"}:
        raise InputError(
            f'forecast: its corner begins "{stated_rows(forecast)}" and that of actual "{stated_rows(actual)}"; '
            "transpose one, so that both run the same way."
        )
    # Once the rows are matched, a missing one would pass for a forecast of no moves.
    _COUNTS.accept(forecast, "forecast")


def _names_both_sides_alike(matrix: pd.DataFrame) -> bool:
    rows, columns = (sorted(map(label_key, labels)) for labels in matrix.axes)
    return has_labels(matrix) and has_header(matrix) and len(rows) > 1 and rows == columns
