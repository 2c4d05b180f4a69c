"""The returns and the risk of a portfolio with given weights."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, UndefinedError, view, worksheet_function
from quantsheet.functions.core.arguments import Allocation, CompoundedTable, Probability, SeriesTable
from quantsheet.functions.core.checks import complete_rows, require_size
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import grid, ratio, table, with_total
from quantsheet.functions.estimation.significance import normal_critical
from quantsheet.functions.performance.histories import (
    PerYear,
    growth_of_one,
    periods_in_a_year,
    require_compoundable,
    with_opening,
)
from quantsheet.functions.performance.holdings import one_portfolio
from quantsheet.functions.periods import PERIOD_CODES, Timeline, consecutive, time_heading
from quantsheet.functions.risk.value_at_risk import require_tail_level
from quantsheet.functions.statistics.moments import deviation, without_round_off

Rebalancing = Literal["each", "month", "quarter", "year", "never"]


@dataclass(frozen=True)
class PortfolioReturns:
    held: pd.DataFrame
    earned: np.ndarray

    @view
    def returns(self) -> pd.DataFrame:
        """The portfolio's return in each period."""
        return table(self.held.index.name, self.held.index, {"Portfolio": self.earned})

    @view
    def growth(self) -> pd.DataFrame:
        """The growth of 1, from the period before the first return."""
        return table(self.held.index.name, with_opening(self.held.index), {"Portfolio": growth_of_one(self.earned)})

    @view
    def weights(self) -> pd.DataFrame:
        """Each asset's weight at the start of each period."""
        return self.held


@worksheet_function("PORTFOLIO_RETURNS", in_time=("returns",))
def portfolio_returns(
    returns: CompoundedTable, weights: Allocation, rebalance: Rebalancing = "each"
) -> PortfolioReturns:
    """The returns of a portfolio whose weights drift with its assets and are rebalanced at regular intervals.

    It covers the periods in which all the assets that it holds have returns, and assumes no transaction costs.

    Source: Carl Bacon, "Practical Portfolio Performance Measurement and Attribution".

    Keywords: rebalancing, backtest.

    Args:
        returns: Simple returns as fractions, a column per asset, with or without dates.
        rebalance: When the weights are reset: after each period, at the end of each calendar month, quarter or year,
            or never.

    Example:
        =PORTFOLIO_RETURNS({"Stocks","Bonds"; 0.5,0; -0.1,0.05}, {0.5,0.5}, "never")
        Period | Portfolio
        1 | 0.25
        2 | -0.04
    """
    shares = one_portfolio(weights, returns)
    shares = shares[shares != 0]
    returns = consecutive(returns[shares.index], "returns")
    require_compoundable(returns)
    spells = _spells(returns.index, rebalance)
    grown = (1 + returns).groupby(spells).cumprod().groupby(spells).shift(fill_value=1.0)
    positions = grown.to_numpy() * shares.to_numpy()
    wealth = positions.sum(axis=1, keepdims=True)
    held = ratio(positions, wealth)
    earned = (held * returns.to_numpy()).sum(axis=1)
    if len(ruin := np.flatnonzero(earned <= -1)):
        raise UndefinedError(f"The portfolio loses all its value in row {label_text(returns.index[ruin[0]])}.")
    return PortfolioReturns(grid(time_heading(returns.index), returns.index, returns.columns, held), earned)


@worksheet_function("PORTFOLIO_RISK")
def portfolio_risk(
    returns: SeriesTable, weights: Allocation | None = None, periods_per_year: PerYear = 1, level: Probability = 0.95
) -> pd.DataFrame:
    """What each asset adds to a portfolio's volatility, value at risk and mean return.

    With the sample covariance S of the periods that all assets share, the volatility is σ = √(w'Sw). An asset's
    marginal risk is (Sw)ᵢ / σ; times its weight that is its contribution, and the contributions add up to σ. Its
    component VaR is wᵢ(z × marginal risk - mean), and these add up to the portfolio's normal VaR.

    Source: Thierry Roncalli, "Introduction to Risk Parity and Budgeting".

    Keywords: risk contribution, risk budgeting, component VaR.

    Args:
        returns: Simple returns as fractions, a column per asset, with or without dates.
        weights: A weight per asset, matched by name or else by position; negative if short. Equal if omitted.
        periods_per_year: Multiplies the means, and its square root the volatilities; auto reads it from the dates. The
            VaR stays that of one period.
        level: Confidence level of the VaR; 0.95 means the worst 5% of periods.

    Example:
        =PORTFOLIO_RISK({"A","B"; 0.04,0.01; -0.04,0.01; 0,-0.02}, {0.5,0.5})
        Asset | Weight | Volatility | Marginal risk | Contribution | Share of risk | Component VaR | ...
        A | 0.5 | 0.04 | 0.0367 | 0.0184 | 0.8421 | 0.0302 | ...
        B | 0.5 | 0.0173 | 0.0069 | 0.0034 | 0.1579 | 0.0057 | ...
        Total | 1 | 0.0218 | | 0.0218 | 1 | 0.0358 | ...
    """
    require_tail_level(level)
    per_year = periods_in_a_year(periods_per_year, returns)
    shares = one_portfolio(weights, returns)
    held, root = shares.to_numpy(), math.sqrt(per_year)
    values = without_round_off(returns[shares.index].to_numpy()[complete_rows(returns[shares.index])])
    require_size(len(values), 2, "returns", "complete row")
    means, earned = values.mean(axis=0), without_round_off(values @ held)
    volatility = deviation(earned)
    marginal = ratio((values - means).T @ (earned - earned.mean()) / (len(values) - 1), volatility)
    columns = {
        "Weight": held,
        "Volatility": [deviation(asset) * root for asset in values.T],
        "Marginal risk": marginal * root,
        "Contribution": held * marginal * root,
        "Share of risk": ratio(held * marginal, volatility),
        "Component VaR": held * (normal_critical(1 - level, tails=1) * marginal - means),
        "Mean": means * per_year,
        "Contribution to mean": held * means * per_year,
    }
    summed = ("Weight", "Contribution", "Share of risk", "Component VaR", "Contribution to mean")
    whole = {"Volatility": volatility * root, "Mean": earned.mean() * per_year}
    return with_total(table("Asset", shares.index, columns), summed, whole)


def _spells(periods: pd.Index, rebalance: Rebalancing) -> np.ndarray:
    """A number per row, the same for all the rows between two rebalancings."""
    if rebalance == "each" or rebalance == "never":
        return np.arange(len(periods)) * (rebalance == "each")
    if (dates := Timeline.of(periods).dates) is None:
        raise InputError(f"rebalance: {rebalance} needs dates; include them as the first column of returns.")
    return dates.tz_localize(None).to_period(PERIOD_CODES[rebalance]).asi8
