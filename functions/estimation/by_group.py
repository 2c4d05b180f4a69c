"""One model per label of `by`, and their results laid out together."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
import pandas as pd

from quantsheet.functions.core import QuantsheetError
from quantsheet.functions.core.errors import ErrorValue
from quantsheet.functions.core.parts import each_part, failed_part
from quantsheet.functions.core.results import grid, statistics
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.reading.grouping import rows_by_label

Fit = TypeVar("Fit")


@workload("LOGIT_FIT", "OLS_FIT", groups="by, groups")
def _work(groups: int) -> Work:
    """A fit and a table for each group."""
    return Work(groups * 2e-3)


@dataclass(frozen=True)
class ByGroup(Generic[Fit]):
    """Without `by` there is one fit, and the tables have no column for the group."""

    cases: pd.Index
    by: pd.Series | None
    rows: dict[Any, np.ndarray]
    fits: dict[Any, Fit | ErrorValue]

    @classmethod
    def of(
        cls, cases: pd.Index, used: np.ndarray, by: pd.Series | None, fit: Callable[[np.ndarray], Fit]
    ) -> "ByGroup[Fit]":
        """Call `fit` with the positions of each group's used rows."""
        places = np.flatnonzero(used)
        if by is None:
            return cls(cases, by, {None: places}, {None: fit(places)})
        rows = {label: places[own] for label, own in rows_by_label(by[used], "by", sort=True).items()}
        _work.require(groups=len(rows))
        return cls(cases, by, rows, fit_parts(rows, fit))

    def stacked(self, part: Callable[[Fit], pd.DataFrame]) -> pd.DataFrame:
        """Each fit's table, one below another."""
        tables = self._tables(part)
        return tables[None] if self.by is None else pd.concat(tables, names=["Group"])

    def listed(self, part: Callable[[Fit], Mapping[str, Any]]) -> pd.DataFrame:
        """A set of statistics: as names and values, or with a row per group."""
        tables = self._tables(lambda fit: statistics(part(fit)))
        if self.by is None:
            return tables[None]
        names = next(iter(tables.values())).index
        return grid("Group", list(tables), names, np.array([each["Value"].to_numpy() for each in tables.values()]))

    def per_case(self, part: Callable[[Fit], pd.DataFrame]) -> pd.DataFrame:
        """Tables with a row per fitted case, put back in the input's order. A row that was left out is blank."""
        tables = self._tables(part)
        headings = next(iter(tables.values())).columns
        cells = np.full((len(self.cases), len(headings)), None)
        for label, fit in self.fits.items():
            cells[self.rows[label]] = fit if isinstance(fit, ErrorValue) else tables[label].to_numpy(dtype=object)
        if self.by is None:
            return grid("Case", self.cases, headings, cells)
        return pd.DataFrame(cells, pd.MultiIndex.from_arrays([self.by, self.cases], names=["Group", "Case"]), headings)

    def _tables(self, part: Callable[[Fit], pd.DataFrame]) -> dict[Any, pd.DataFrame]:
        """A failed group gets the rows and columns of a sound one, filled with its error."""
        sound = {label: part(fit) for label, fit in self.fits.items() if not isinstance(fit, ErrorValue)}
        model = next(iter(sound.values()))
        return {label: sound[label] if label in sound else filled_with(fit, model) for label, fit in self.fits.items()}


def fit_parts(parts: Mapping[Any, Any], fit: Callable[[Any], Fit]) -> dict[Any, Fit | ErrorValue]:
    """Each part's fit, or the error that marks its entries. If every part fails, so does the whole."""
    return {
        label: failed_part(label, outcome) if isinstance(outcome, QuantsheetError) else outcome
        for label, outcome in each_part(parts, fit).items()
    }


def filled_with(error: Any, model: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(np.full(model.shape, error, dtype=object), model.index, model.columns)
