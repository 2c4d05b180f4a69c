"""Johansen's tests of the cointegration rank."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Moment, PositiveCount, Probability, Seed, SeriesTable
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.results import statistics, table
from quantsheet.functions.timeseries.null_distributions import Gamma, broken_trace_distribution, rank_distribution
from quantsheet.functions.timeseries.reduced_rank import ReducedRank, note_differences
from quantsheet.functions.timeseries.systems import SHIFT, RankTrend, System, Term

Seasons = Annotated[int, Number(least=1, most=366, whole=True)]


@dataclass(frozen=True)
class RankTest:
    """A statistic and its distribution under each rank from 0 upwards."""

    values: np.ndarray
    distributions: list[Gamma]

    def p_values(self) -> list[float] | None:
        return (
            [distribution.p(value) for distribution, value in zip(self.distributions, self.values, strict=True)]
            if self.distributions
            else None
        )

    def critical(self, alpha: float) -> list[float] | None:
        return [distribution.critical(alpha) for distribution in self.distributions] or None


@dataclass(frozen=True)
class Johansen:
    eigenvalues: np.ndarray
    trace: RankTest
    largest: RankTest
    alpha: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per rank under the null: both statistics, their p-values, and their critical values at alpha."""
        columns = {
            "Eigenvalue": self.eigenvalues,
            "Trace": self.trace.values,
            "p-value of trace": self.trace.p_values(),
            "Maximum eigenvalue": self.largest.values,
            "p-value of maximum": self.largest.p_values(),
            "Critical trace": self.trace.critical(self.alpha),
            "Critical maximum": self.largest.critical(self.alpha),
        }
        return table("Rank", np.arange(len(self.eigenvalues)), columns)

    @view
    def choice(self) -> pd.DataFrame:
        """The lowest rank that the trace test does not reject, and the model that it calls for."""
        full = len(self.eigenvalues)
        rank = next((rank for rank, p in enumerate(self.trace.p_values() or ()) if p >= self.alpha), full)
        model = {0: "VAR in differences", full: "VAR in levels"}.get(rank, "VECM")
        return statistics({"Rank": rank, "Model": model})


@worksheet_function("JOHANSEN_TEST", costly=True, in_time=("data",))
def johansen_test(
    data: SeriesTable,
    lags: PositiveCount,
    trend: RankTrend = "constant",
    break_at: Moment | None = None,
    seasons: Seasons | None = None,
    alpha: Probability = 0.05,
    seed: Seed = 0,
) -> Johansen:
    """The cointegration rank, or number of long-run relations: Johansen's trace and maximum-eigenvalue tests.

    lags is the order in levels, as in gretl and R's urca; EViews and statsmodels count one fewer. The p-values are
    asymptotic, by Doornik's gamma approximation. With a break the test is that of Johansen, Mosconi and Nielsen: the
    distribution of the trace is simulated for the break's position, and the maximum eigenvalue has no p-value.

    Source: Søren Johansen, "Likelihood-Based Inference in Cointegrated Vector Autoregressive Models".

    Keywords: cointegration, cointegrating rank, kointegracja.

    Args:
        trend: none (n); constant (c) or trend (ct), outside the relations; restricted_constant (rc), inside them;
            restricted_trend (rt), inside them with a constant outside. A break needs one of the last two.
        seasons: Rows in a seasonal cycle, such as 4 or 12, to add centred seasonal dummies.

    Example:
        =JOHANSEN_TEST({"Oil","CPI"; 10,20; 12,21; 11,23; 14,22; 13,25; 16,24; 18,26; 17,29; 15,28;
            19,27; 21,30; 20,33; 23,31; 22,34}, 2)
        Rank (2 lags in levels, 1 in differences; trend: constant) | Eigenvalue | Trace | p-value of trace | ...
        0 | 0.6297 | 12.0404 | 0.1565 | ...
        1 | 0.0098 | 0.1183 | 0.7309 | ...
    """
    system = System.read(data, break_at, least_series=2)
    system.require_rows(lags, 0)
    dummies = _break_dummies(system, lags, trend) + _seasonal_dummies(system.length, seasons or 1)
    eigenvalues = ReducedRank.fit(system, lags, trend, dummies).eigenvalues
    if eigenvalues[0] > 1 - 1e-12:
        raise InputError("data: the lagged levels explain some changes exactly; each series needs a random part.")
    largest = -(system.length - lags) * np.log1p(-eigenvalues)
    dimensions = range(system.size, 0, -1)
    if system.break_row is None:
        trace_distributions, largest_distributions = (
            [rank_distribution(test, trend, n) for n in dimensions] for test in ("trace", "max_eigen")
        )
    else:
        share = system.break_row / system.length
        trace_distributions, largest_distributions = (
            [broken_trace_distribution(trend, n, share, seed) for n in dimensions],
            [],
        )
    note_differences(lags)
    note(f"trend: {trend.replace('_', ' ')}")
    trace = largest[::-1].cumsum()[::-1]
    return Johansen(eigenvalues, RankTest(trace, trace_distributions), RankTest(largest, largest_distributions), alpha)


def require_restricted(trend: str, name: str) -> None:
    if not trend.startswith("restricted"):
        raise InputError(f"trend: found {trend}; with {name}, restricted_constant or restricted_trend is needed.")


def _break_dummies(system: System, lags: int, trend: str) -> list[Term]:
    """They take out the rows whose lags straddle the break, and let a free constant shift."""
    if system.break_row is None:
        return []
    require_restricted(trend, "break_at")
    since = np.arange(system.length) - system.break_row
    impulses = [Term(f"Row {row + 1} of the new regime", 1.0 * (since == row)) for row in range(lags)]
    return [*impulses, Term(SHIFT, 1.0 * (since >= 0))] if trend == "restricted_trend" else impulses


def _seasonal_dummies(length: int, seasons: int) -> list[Term]:
    places = np.arange(length) % seasons
    return [Term(f"Season {season + 1}", (places == season) - 1 / seasons) for season in range(seasons - 1)]
