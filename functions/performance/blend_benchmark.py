"""Benchmarks blended from indices."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Allocation, CompoundedTable, Positive
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.core.labels import has_labels
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import blank_gaps, grid
from quantsheet.functions.performance.holdings import shares_held
from quantsheet.functions.periods import oldest_first, time_heading


@dataclass(frozen=True)
class BlendedBenchmarks:
    blends: pd.DataFrame
    base_value: float

    @view
    def returns(self) -> pd.DataFrame:
        """A row per period and a column per benchmark; blank where a component that it needs is blank."""
        return blank_gaps(self.blends)

    @view
    def levels(self) -> pd.DataFrame:
        """The base value, then the benchmarks compounded."""
        blends = self.blends
        refuse(blends, ~(blends >= -1), "returns", "for levels, a return of -1 or more in every period")
        growth = np.vstack([np.ones(blends.shape[1]), 1 + blends.to_numpy()]).cumprod(axis=0)
        return grid(blends.index.name, ["Start", *blends.index], blends.columns, self.base_value * growth)


@worksheet_function("BLEND_BENCHMARK", in_time=("returns",))
def blend_benchmark(returns: CompoundedTable, weights: Allocation, base_value: Positive = 100) -> BlendedBenchmarks:
    """Benchmarks that hold components in fixed proportions, rebalanced every period.

    Enter a quoted annual rate as that rate divided by the periods in a year, never as its change.

    Source: Carl Bacon, "Practical Portfolio Performance Measurement and Attribution".

    Args:
        returns: Simple returns as fractions, a column per component, with or without dates.
        weights: A row per benchmark and a column per component, matched by header or else by position; a single list
            may be a row or a column, as a range or as {0.8,0.2}. Each row is divided by its sum.
        base_value: The level at the start.

    Example:
        =BLEND_BENCHMARK({"Stocks","Bonds"; 0.05,0.01; -0.1,0.02}, {0.8,0.2})
        Period | Benchmark
        1 | 0.042
        2 | -0.076
    """
    returns = oldest_first(returns, "returns")
    weights = shares_held(weights, returns).reindex(columns=returns.columns, fill_value=0.0)
    check_result_size(len(returns), len(weights))
    shares = weights.to_numpy().T
    blends = np.where(returns.isna().to_numpy() @ (shares != 0), np.nan, returns.fillna(0).to_numpy() @ shares)
    return BlendedBenchmarks(grid(time_heading(returns.index), returns.index, _names(weights), blends), base_value)


def _names(weights: pd.DataFrame) -> list[str] | pd.Index:
    if has_labels(weights):
        return weights.index
    return ["Benchmark"] if len(weights) == 1 else [f"Benchmark {number}" for number in range(1, len(weights) + 1)]
