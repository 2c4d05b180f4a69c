"""How much of a benchmark's rises and falls a fund takes part in."""

import math
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import worksheet_function
from quantsheet.functions.core.arguments import CompoundedTable
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.results import grid
from quantsheet.functions.performance.histories import (
    PerYear,
    compounded,
    per_fund,
    periods_in_a_year,
    require_compoundable,
)
from quantsheet.functions.statistics.moments import ROUND_OFF

_HEADINGS = ("Up capture", "Down capture", "Up periods", "Down periods", "Share ahead", "n")


@worksheet_function("CAPTURE_RATIOS", paired=("returns", "benchmark"))
def capture_ratios(
    returns: CompoundedTable,
    benchmark: CompoundedTable,
    method: Literal["geometric", "arithmetic"] = "geometric",
    periods_per_year: PerYear | None = None,
) -> pd.DataFrame:
    """Up and down capture: each fund's return over its benchmark's, in the periods when the benchmark rose or fell.

    Above 1 is good for up capture, and below 1 for down capture. A period in which the benchmark is flat counts for
    neither. Share ahead is the share of all periods in which the fund beat it. Each fund uses the periods that it
    shares with its benchmark. Monthly returns are conventional: annualising daily ones moves both ratios far from their
    arithmetic values.

    Source: Carl Bacon, "Practical Portfolio Performance Measurement and Attribution".

    Args:
        returns: Simple returns as fractions, a column per fund, with or without dates.
        benchmark: One series for all funds, or one per fund.
        method: geometric divides the annualised compound returns of those periods; arithmetic divides their means.
        periods_per_year: Periods in a year, for geometric; read from the dates if omitted or auto.

    Example:
        =CAPTURE_RATIOS({"Fund"; 0.03; -0.01; 0.02; -0.02}, {"Index"; 0.02; -0.02; 0.02; -0.04}, "arithmetic")
        Fund | Up capture | Down capture | Up periods | Down periods | Share ahead | n
        Fund | 1.25 | 0.5 | 2 | 2 | 0.75 | 4
    """
    benchmark = per_fund(benchmark, returns)
    if method == "geometric":
        require_compoundable(returns)
        require_compoundable(benchmark, "benchmark")
        per_year = periods_in_a_year(periods_per_year, returns)

    def earned(some: np.ndarray) -> float:
        return compounded(some, len(some) / per_year) if method == "geometric" else float(some.mean())

    rows = []
    for own, market in zip(returns.to_numpy().T, np.broadcast_to(benchmark, returns.shape).T, strict=True):
        shared = ~np.isnan(own + market)
        own, market = own[shared], market[shared]
        sides = market > ROUND_OFF, market < -ROUND_OFF
        captures = [
            earned(own[side]) / (earned(market[side]) or math.nan) if side.any() else math.nan for side in sides
        ]
        ahead = np.mean(own - market > ROUND_OFF) if len(own) else math.nan
        rows.append([*captures, *map(np.count_nonzero, sides), ahead, len(own)])
    require_size(int(np.array(rows)[:, -1].max()), 1, "returns and benchmark", "shared period")
    return grid("Fund", returns.columns, _HEADINGS, rows)
