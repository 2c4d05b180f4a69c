"""Tests a value at risk against the returns that followed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, warn, worksheet_function
from quantsheet.functions.core.arguments import Probability, Values
from quantsheet.functions.core.checks import require_size, unbroken
from quantsheet.functions.core.results import statistics, verdict
from quantsheet.functions.estimation.significance import chi_square_p
from quantsheet.functions.periods import oldest_first, time_heading
from quantsheet.functions.risk.value_at_risk import require_tail_level


@dataclass(frozen=True)
class Backtest:
    periods: pd.DataFrame
    level: float
    alpha: float

    @view
    def summary(self) -> pd.DataFrame:
        """The breaches against their expected number, and the three tests."""
        hits = self._hits
        expected = len(hits) * np.array([self.level, 1 - self.level])
        kupiec = _likelihood_ratio(np.bincount(hits, minlength=2), expected)
        moves = np.bincount(2 * hits[:-1] + hits[1:], minlength=4).reshape(2, 2)
        independence = _likelihood_ratio(moves, np.outer(moves.sum(axis=1), moves.sum(axis=0)) / moves.sum())
        values = {"n": len(hits), "Breaches": int(hits.sum()), "Expected breaches": expected[1]}
        wrong_rate = "too many breaches" if hits.sum() > expected[1] else "too few breaches"
        for test, statistic, df, rejected in (
            ("Kupiec", kupiec, 1, wrong_rate),
            ("Independence", independence, 1, "breaches are dependent"),
            ("Joint", kupiec + independence, 2, "rejected"),
        ):
            p = float(chi_square_p(statistic, df))
            conclusion = verdict(p, self.alpha, rejected, "not rejected")
            values |= {f"{test} statistic": statistic, f"{test} p-value": p, f"{test} verdict": conclusion}
        return statistics(values)

    @view
    def breaches(self) -> pd.DataFrame:
        """The periods whose loss exceeded the value at risk."""
        return self.periods[self._hits == 1].rename_axis(time_heading(self.periods.index))

    @property
    def _hits(self) -> np.ndarray:
        return (self.periods["Return"] < -self.periods["VaR"]).to_numpy(dtype=int)


@worksheet_function("RISK_BACKTEST", paired=("returns", "var"), in_time=("returns",))
def risk_backtest(
    returns: Values, var: float | Values, level: Probability = 0.95, alpha: Probability = 0.05
) -> Backtest:
    """Backtests a value at risk: whether its breaches (exceptions) have the expected rate and are independent.

    A breach is a return strictly below minus the VaR. The likelihood-ratio tests are Kupiec's of unconditional
    coverage, that is the rate of breaches (1 df), Christoffersen's of independence against a first-order Markov chain
    (1 df), and their sum, the test of conditional coverage (2 df).

    Source: Paul Kupiec, "Techniques for verifying the accuracy of risk measurement models"; Peter Christoffersen,
    "Evaluating interval forecasts".

    Keywords: Kupiec, Christoffersen, VaR exceptions, backtesting.

    Args:
        returns: Returns per period, as fractions, without gaps.
        var: The value at risk as a positive loss: one number, or for each period its forecast made beforehand.

    Example:
        =RISK_BACKTEST({0.01; -0.03; 0.02; -0.01; 0}, 0.02, 0.9)
        Statistic | Value
        n | 5
        Breaches | 1
        Expected breaches | 0.5
        Kupiec statistic | 0.4440
        ...
    """
    require_tail_level(level)
    limits = var.to_numpy() if isinstance(var, pd.Series) else var
    periods = pd.DataFrame({"Return": returns.to_numpy(), "VaR": limits}, index=returns.index)
    periods = unbroken(oldest_first(periods, "returns"), "returns and var")
    require_size(len(periods), 2, "returns", "period")
    if periods["VaR"].median() < 0:
        warn("var is negative, but a loss counts as positive")
    return Backtest(periods, level, alpha)


def _likelihood_ratio(observed: np.ndarray, expected: np.ndarray) -> float:
    seen = observed > 0
    return max(2 * float(observed[seen] @ np.log(observed[seen] / expected[seen])), 0.0)
