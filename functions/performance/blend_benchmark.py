"""Benchmarks blended from indices."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import CompoundedTable, Positive, Table
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.labels import (
    find_label,
    has_header,
    has_labels,
    label_key,
    label_text,
    listed,
    match_columns,
    require_unique,
)
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import blank_gaps, grid
from quantsheet.functions.periods import is_calendar, oldest_first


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
def blend_benchmark(returns: CompoundedTable, weights: Table, base_value: Positive = 100) -> BlendedBenchmarks:
    """Benchmarks that hold components in fixed proportions, rebalanced every period.

    Enter a quoted annual rate as the rate over the periods in a year, never as its change.

    Args:
        returns: Simple returns as fractions, a column per component, with or without dates.
        weights: A row per benchmark and a column per component, matched by header or else by position; a single list
            may run either way, as a range or as {0.8,0.2}. Each row is divided by its sum.
        base_value: The level at the start.

    Example:
        =BLEND_BENCHMARK({"Stocks","Bonds"; 0.05,0.01; -0.1,0.02}, {0.8,0.2})
        Period | Benchmark
        1 | 0.042
        2 | -0.076
    """
    returns = oldest_first(returns, "returns")
    require_complete(weights, "weights")
    weights = _per_component(weights, returns)
    check_result_size(len(returns), len(weights))
    sums = weights.to_numpy().sum(axis=1)
    if (unusable := sums <= 1e-12 * np.abs(weights.to_numpy()).sum(axis=1)).any():
        raise InputError(f"weights, row {label_text(weights.index[unusable][0])}: a positive sum is needed.")
    if not np.allclose(sums, 1):
        note("weights scaled to sum to 1")
    shares = weights.to_numpy().T / sums
    blends = np.where(returns.isna().to_numpy() @ (shares != 0), np.nan, returns.fillna(0).to_numpy() @ shares)
    corner = "Date" if is_calendar(returns.index) else "Period"
    return BlendedBenchmarks(grid(corner, returns.index, _names(weights), blends), base_value)


def _per_component(weights: pd.DataFrame, returns: pd.DataFrame) -> pd.DataFrame:
    """A row per benchmark, in the returns' order of columns. A component that is not named has no weight."""
    components = set(map(label_key, returns.columns)) if has_header(returns) else set()

    def name_components(labels: pd.Index) -> bool:
        return not components.isdisjoint(map(label_key, labels))

    if weights.shape[1] == 1 < returns.shape[1] and not name_components(weights.columns):
        weights = weights.T if has_header(weights) else weights.T.reset_index(drop=True)
    if not name_components(weights.columns):
        if components and has_header(weights) and all(isinstance(name, str) for name in weights.columns):
            note("weights matched by position")
        return match_columns(weights, returns.columns, "weights")
    require_unique(weights.columns, "weights", "component")
    named = weights.rename(columns=lambda heading: find_label(returns.columns, heading, "weights"))
    if unnamed := [component for component in returns.columns if component not in named]:
        note(f"no weight for {listed(unnamed, 3)}")
    return named.reindex(columns=returns.columns, fill_value=0.0)


def _names(weights: pd.DataFrame) -> list[str] | pd.Index:
    if has_labels(weights):
        return weights.index
    return ["Benchmark"] if len(weights) == 1 else [f"Benchmark {number}" for number in range(1, len(weights) + 1)]
