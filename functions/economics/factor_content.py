"""The labour, energy or other factors that stand behind final demand, suppliers included."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, view, worksheet_function
from quantsheet.functions.core.arguments import Labels, Table, Values
from quantsheet.functions.core.checks import require_complete
from quantsheet.functions.core.kinds import Flag
from quantsheet.functions.core.labels import Data, default_rows, has_labels, label_text
from quantsheet.functions.core.results import grid, ratio, with_total
from quantsheet.functions.economics.leontief import Economy, Flows, per_industry


@dataclass(frozen=True)
class Multipliers:
    """`intensities` has a row per industry and a column per factor."""

    economy: Economy
    factors: pd.Index
    intensities: np.ndarray

    @classmethod
    def read(cls, flows: pd.DataFrame, output: pd.Series, factors: pd.DataFrame) -> "Multipliers":
        economy = Economy.read(flows, output)
        amounts = per_industry(factors, economy.industries, "factors").to_numpy()
        return cls(economy, factors.columns, economy.per_unit(amounts.T, "factors").T)

    @view
    def total(self) -> pd.DataFrame:
        """The factors used in the whole economy per unit of final demand for each industry."""
        return self._table(self._embodied())

    @view
    def direct(self) -> pd.DataFrame:
        """The factors that the industry itself uses per unit of its output."""
        return self._table(self.intensities)

    @view
    def indirect(self) -> pd.DataFrame:
        """The rest of the total: those used along its chain of suppliers."""
        return self._table(self._embodied() - self.intensities)

    def _embodied(self) -> np.ndarray:
        return np.linalg.solve(self.economy.leontief_matrix().T, self.intensities)

    def _table(self, values: np.ndarray) -> pd.DataFrame:
        summed = np.column_stack([values, values.sum(axis=1)])
        return grid("Industry", self.economy.industries, [*self.factors, "Total"], summed)


@dataclass(frozen=True)
class Footprint:
    """`amounts` are by employing industry, factor and column of demand."""

    industries: pd.Index
    amounts: np.ndarray


@dataclass(frozen=True)
class FactorContent:
    """`corner` heads the labels of the blocks, and is None for a single table."""

    blocks: dict[Any, Footprint]
    factors: pd.Index
    demands: pd.Index
    corner: Any = None

    @view
    def summary(self) -> pd.DataFrame:
        """The amount of each factor behind each column of demand."""
        return self._stacked(lambda block: self._by_factor(block.amounts.sum(axis=0)))

    @view
    def shares(self) -> pd.DataFrame:
        """Each factor's share in the total behind each column of demand."""
        return self._stacked(
            lambda block: self._by_factor(ratio(block.amounts.sum(axis=0), block.amounts.sum(axis=(0, 1))))
        )

    @view
    def sectors(self) -> pd.DataFrame:
        """The same amounts by the industry that employs them."""

        def by_industry(block: Footprint) -> pd.DataFrame:
            rows = pd.MultiIndex.from_product([block.industries, self.factors], names=["Industry", "Factor"])
            return pd.DataFrame(block.amounts.reshape(len(rows), -1), index=rows, columns=self.demands)

        return self._stacked(by_industry)

    def _by_factor(self, values: np.ndarray) -> pd.DataFrame:
        return with_total(grid("Factor", self.factors, self.demands, values))

    def _stacked(self, tabulate: Callable[[Footprint], pd.DataFrame]) -> pd.DataFrame:
        tables = [tabulate(block) for block in self.blocks.values()]
        return tables[0] if self.corner is None else pd.concat(tables, keys=list(self.blocks), names=[self.corner])


@worksheet_function("IO_MULTIPLIERS")
def io_multipliers(flows: Flows, output: Values, factors: Table) -> Multipliers:
    """How much of each factor a unit of final demand for each industry calls for, directly and through suppliers.

    Source: Ronald Miller and Peter Blair, "Input-Output Analysis: Foundations and Extensions".

    Example:
        =IO_MULTIPLIERS({150,500; 200,100}, {1000; 2000}, {"Hours"; 300; 500})
        Industry | Hours | Total
        1 | 0.4422 | 0.4422
        2 | 0.3795 | 0.3795
    """
    return Multipliers.read(flows, output, factors)


@worksheet_function("IO_CONTENT")
def io_content(
    flows: Flows, output: Values, factors: Table, demand: Table, by: Labels | None = None, include: Labels | None = None
) -> FactorContent:
    """The factors embodied in exports, home demand or any other final demand, suppliers included.

    A column of imports gives the factors that making them at home would take. The columns are not added up, since
    imports are not part of the economy's own use.

    Source: Ronald Miller and Peter Blair, "Input-Output Analysis: Foundations and Extensions".

    Args:
        demand: Final demand for each industry's products, a column per kind; it may be negative.
        by: A label per row, such as the year, when all the ranges are stacked tables of the same industries.
        include: Per industry 1 or 0, TRUE or FALSE: whether demand for its products counts. What the others supply to
            it still does.

    Example:
        =IO_CONTENT({150,500; 200,100}, {1000; 2000}, {"Hours"; 300; 500}, {"Home","Exports"; 250,100; 1700,0})
        Factor | Home | Exports
        Hours | 755.78 | 44.22
        Total | 755.78 | 44.22
    """
    ranges = {"flows": flows, "output": output, "factors": factors, "demand": demand}
    if include is not None:
        ranges["include"] = include
    if by is None:
        return FactorContent({None: _footprint(**ranges)}, factors.columns, demand.columns)
    require_complete(by, "by")
    for name, data in ranges.items():
        if len(data) != len(by):
            raise InputError(f"{name}: found {counted(len(data), 'row')}; by has {len(by):,}, and each needs one.")
    blocks = {}
    for label in by.unique():
        rows = (by == label).to_numpy()
        try:
            blocks[label] = _footprint(**{name: _block(data, rows) for name, data in ranges.items()})
        except InputError as error:
            raise InputError(f"In {label_text(label)}, {error}") from error
    return FactorContent(blocks, factors.columns, demand.columns, by.name or "Group")


def _block(data: Data, rows: np.ndarray) -> Data:
    return data[rows] if has_labels(data) else data[rows].set_axis(default_rows(int(rows.sum())))


def _footprint(
    flows: pd.DataFrame,
    output: pd.Series,
    factors: pd.DataFrame,
    demand: pd.DataFrame,
    include: pd.Series | None = None,
) -> Footprint:
    multipliers = Multipliers.read(flows, output, factors)
    economy = multipliers.economy
    wanted = per_industry(demand, economy.industries, "demand").to_numpy()
    if include is not None:
        counts = [Flag().accept(flag, "include") for flag in per_industry(include, economy.industries, "include")]
        wanted = wanted * np.array(counts)[:, None]
    production = np.linalg.solve(economy.leontief_matrix(), wanted)
    return Footprint(economy.industries, multipliers.intensities[:, :, None] * production[:, None, :])
