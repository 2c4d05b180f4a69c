"""Quasi-independence: the transfers that the funds' sizes alone would explain."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import ConvergenceError, view, worksheet_function
from quantsheet.functions.core.arguments import CountMatrix, Probability
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import ratio, statistics, table
from quantsheet.functions.estimation.significance import chi_square_critical, chi_square_p
from quantsheet.functions.pensions.transfers import Rows, Transfers

Method = Literal["mle", "one_step"]

_TOLERANCE = 1e-10
_ROUNDS = 1_000
_NEWTON_STEPS = 200


@dataclass(frozen=True)
class TransferFit:
    transfers: Transfers
    pull: np.ndarray
    push: np.ndarray
    method: Method
    alpha: float

    @view
    def summary(self) -> pd.DataFrame:
        """The chi-square test of the model, and other measures of its fit."""
        self.transfers.state_reading()
        return statistics(self.measures)

    @view
    def parameters(self) -> pd.DataFrame:
        """Per fund, its pull P and its push Q."""
        self.transfers.state_reading()
        return table("Fund", self.transfers.funds, {"P": self.pull, "Q": self.push})

    @view
    def shares(self) -> pd.DataFrame:
        """Each route's expected share of all transfers, with totals."""
        return self._with_totals(self.expected_moves / self.transfers.total)

    @view
    def expected(self) -> pd.DataFrame:
        """Each route's expected count, with totals."""
        return self._with_totals(self.expected_moves)

    @view
    def ratios(self) -> pd.DataFrame:
        """Observed over expected; above 1, something favours the route."""
        return self.transfers.as_table(self._ratios)

    @view
    def residuals(self) -> pd.DataFrame:
        """Pearson's residuals."""
        return self.transfers.as_table(self._residuals)

    @view
    def routes(self) -> pd.DataFrame:
        """A row per route, the largest absolute residual first."""
        self.transfers.state_reading()
        return self.routes_by_surprise

    @property
    def measures(self) -> dict[str, float]:
        observed, total, funds = self.transfers.moves, self.transfers.total, len(self.pull)
        expected = self.expected_moves
        chi_square = float(np.nansum(self._residuals**2))
        moved = observed > 0
        gaps = [np.abs((observed - expected).sum(axis=axis)).max() for axis in (0, 1)]
        return {
            "Funds": funds,
            "Transfers": total,
            "S": 1 / (1 - self.pull @ self.push),
            "Chi-square": chi_square,
            "df": self._df,
            "p-value": chi_square_p(chi_square, self._df),
            "Critical value": chi_square_critical(self.alpha, self._df),
            "Cramér's T": np.sqrt(chi_square / (total * (funds - 1))),
            "G-square": 2 * observed[moved] @ np.log(observed[moved] / expected[moved]),
            "Dissimilarity": np.abs(observed - expected).sum() / (2 * total),
            "Cells expecting under 5": int((expected[self._routes] < 5).sum()),
            "Largest gap in a total": max(gaps),
        }

    @property
    def routes_by_surprise(self) -> pd.DataFrame:
        receivers, givers = np.nonzero(self._routes)
        order = np.argsort(-np.abs(self._residuals[receivers, givers]), kind="stable")
        route = receivers[order], givers[order]
        columns = {
            "To": self.transfers.funds[route[0]],
            "Observed": self.transfers.moves[route],
            "Expected": self.expected_moves[route],
            "Ratio": self._ratios[route],
            "Residual": self._residuals[route],
        }
        return table("From", self.transfers.funds[route[1]], columns)

    @property
    def _routes(self) -> np.ndarray:
        return ~np.eye(len(self.pull), dtype=bool)

    @property
    def expected_moves(self) -> np.ndarray:
        weights = np.outer(self.pull, self.push) * self._routes
        return self.transfers.total * weights / weights.sum()

    @property
    def _ratios(self) -> np.ndarray:
        return np.where(self._routes, ratio(self.transfers.moves, self.expected_moves), 0.0)

    @property
    def _residuals(self) -> np.ndarray:
        return np.where(
            self._routes, ratio(self.transfers.moves - self.expected_moves, np.sqrt(self.expected_moves)), 0.0
        )

    @property
    def _df(self) -> int:
        if self.method == "one_step":
            return (len(self.pull) - 1) ** 2
        return int(
            np.count_nonzero(self.expected_moves) - np.count_nonzero(self.pull) - np.count_nonzero(self.push) + 1
        )

    def _with_totals(self, values: np.ndarray) -> pd.DataFrame:
        right, below = {"Total": values.sum(axis=1)}, {"Total": values.sum(axis=0)}
        return self.transfers.as_table(values, right, below, corner=values.sum())


@worksheet_function("TRANSFER_FIT")
def transfer_fit(
    matrix: CountMatrix, method: Method = "mle", rows: Rows = "to", alpha: Probability = 0.05
) -> TransferFit:
    """Which pairs of funds exchange more or fewer members than their sizes explain.

    Fits quasi-independence: a route's share is S x P (the pull of the fund joined) x Q (the push of the fund left), and
    the diagonal is a structural zero, so the test has (n - 1)² - n degrees of freedom.

    Source: Filip Chybalski, "Analiza struktury transferów na rynku OFE".

    Keywords: log-linear model, quasi-independence.

    Args:
        method: mle, whose fitted totals equal the observed ones, or one_step, an approximation that serves only to
            explain the paper's printed tables and takes its (n - 1)² degrees of freedom.

    Example:
        =TRANSFER_FIT({0,20,10; 10,0,20; 20,10,0}, "show=ratios")
        To \\ From | 1 | 2 | 3
        1 | 0 | 1.3333 | 0.6667
        2 | 0.6667 | 0 | 1.3333
        3 | 1.3333 | 0.6667 | 0
    """
    return fitted(Transfers.of(matrix, rows), method, alpha)


def fitted(transfers: Transfers, method: Method = "mle", alpha: float = 0.05) -> TransferFit:
    joined, left = transfers.inflow / transfers.total, transfers.outflow / transfers.total
    for fund in transfers.funds[joined + left > 1 - 1e-13]:
        raise ConvergenceError(f"matrix: {label_text(fund)} is party to every move, so the model has no solution.")
    if method == "mle":
        pull, push = _proportional_fit(joined, left)
    else:
        pull, push = joined, left * (1 - left) / (1 - joined - left)
    return TransferFit(transfers, pull / pull.sum(), push / push.sum(), method, alpha)


def _others(values: np.ndarray) -> np.ndarray:
    """Per fund, the sum over the rest, without the cancellation of subtracting its own from the total."""
    return np.append(0, np.cumsum(values)[:-1]) + np.append(np.cumsum(values[::-1])[::-1][1:], 0)


def _proportional_fit(joined: np.ndarray, left: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    push = np.ones_like(left)
    for _ in range(_ROUNDS):
        pull = joined / _others(push)
        push = left / _others(pull)
        if np.abs(pull * _others(push) - joined).max() < _TOLERANCE:
            return pull, push
    return _newton_fit(joined, left, pull, push)


def _newton_fit(
    joined: np.ndarray, left: np.ndarray, pull: np.ndarray, push: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Finishes on the Poisson likelihood, since proportional fitting crawls when one fund is party to most moves."""
    size = len(joined)
    for _ in range(_NEWTON_STEPS):
        fitted = np.outer(pull, push) * ~np.eye(size, dtype=bool)
        totals = np.append(fitted.sum(axis=1), fitted.sum(axis=0))
        gap = np.append(joined, left) - totals
        if np.abs(gap).max() < _TOLERANCE:
            return pull, push
        information = np.diag(totals)
        information[:size, size:], information[size:, :size] = fitted, fitted.T
        step = np.linalg.lstsq(information, gap, rcond=None)[0]
        growth = np.exp(step / max(1.0, np.abs(step).max()))
        pull, push = pull * growth[:size], push * growth[size:]
    raise ConvergenceError("matrix: the fitted totals do not reach the observed ones; one fund dominates the moves.")
