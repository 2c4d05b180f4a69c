"""Weights of least variance, of the highest Sharpe ratio and of equal risk, and the efficient frontier."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import ConvergenceError, InputError, UndefinedError, view, worksheet_function
from quantsheet.functions.core.arguments import SeriesTable
from quantsheet.functions.core.checks import complete_rows, require_size
from quantsheet.functions.core.kinds import ListOf, Number
from quantsheet.functions.core.labels import label_text, listed, one_each
from quantsheet.functions.core.results import grid, table, with_total
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.estimation.design import require_full_rank
from quantsheet.functions.estimation.newton import Point, ascend
from quantsheet.functions.performance.classical import RiskFree, less_rf
from quantsheet.functions.statistics.moments import is_steady

Bound = float | Annotated[pd.Series, ListOf(Number(), labelled=True)]

_FRONTIER_POINTS = 21
_SLACK = 1e-9  # a weight this near to a bound is on it


@workload("PORTFOLIO_WEIGHTS", assets="returns, columns")
def _work(assets: int, portfolios: int) -> Work:
    """The cube of the assets, for each point of the frontier."""
    return Work(portfolios * 2e-9 * assets**3)


@dataclass(frozen=True)
class Choice:
    """The fully invested portfolios within bounds. With their covariance factored as R'R, `root` is R."""

    root: np.ndarray
    lower: np.ndarray
    upper: np.ndarray

    def best(self, gain: np.ndarray, at_least_zero: np.ndarray | None = None) -> np.ndarray:
        """The weights with the most gain per unit of volatility, and so for equal gains with the least variance.

        That ratio is the same for every multiple of the weights, and the multiples that keep the bounds are a cone.
        Where variance is squared length, the best of them is the projection of the gain on that cone, which
        non-negative least squares finds exactly in a finite number of steps.
        """
        from scipy.linalg import null_space, solve_triangular
        from scipy.optimize import nnls

        for corner in (self.lower, self.upper):
            if abs(corner.sum() - 1) <= _SLACK:
                return corner
        identity = np.eye(len(gain))
        further = [] if at_least_zero is None else [at_least_zero]
        cone = np.vstack([identity - self.lower[:, None], self.upper[:, None] - identity, *further])
        cone = cone[cone.any(axis=1)]
        cone /= np.linalg.norm(cone, axis=1, keepdims=True)
        normals = solve_triangular(self.root, np.column_stack([gain, cone.T]), trans="T")
        normals /= np.linalg.norm(normals, axis=0)
        failure = ConvergenceError("returns: the search for weights found none; look for assets that are nearly alike.")
        try:
            binding = nnls(normals[:, 1:], -normals[:, 0], maxiter=100 * len(cone))[0] > 0
        except RuntimeError as error:
            raise failure from error
        # The projection itself loses digits where volatilities differ widely, so solve again on the face that it found.
        face = null_space(cone[binding]) if binding.any() else identity
        spanned = self.root @ face
        multiple = face @ np.linalg.solve(spanned.T @ spanned, face.T @ gain)
        weights = multiple / multiple.sum()
        if not ((weights >= self.lower - 1e-7) & (weights <= self.upper + 1e-7)).all():
            raise failure
        weights = np.where(weights < self.lower + _SLACK, self.lower, weights)
        return np.where(weights > self.upper - _SLACK, self.upper, weights)

    def least_variance(self, at_least_zero: np.ndarray | None = None) -> np.ndarray:
        return self.best(np.ones(len(self.lower)), at_least_zero)

    def highest_mean(self, means: np.ndarray) -> np.ndarray:
        """The best assets filled to their upper bounds in turn; among equal means, the mix of least variance."""
        order = np.argsort(-means)
        filled = self.lower.sum() + np.cumsum((self.upper - self.lower)[order])
        marginal = means[order[np.argmax(filled >= 1 - _SLACK)]]
        tied = np.abs(means - marginal) <= 1e-12 * np.abs(means).max()
        weights = np.where((means > marginal) & ~tied, self.upper, self.lower)
        if tied.sum() == 1:
            return weights + tied * (1 - weights.sum())
        return replace(self, lower=weights, upper=np.where(tied, self.upper, weights)).least_variance()


@dataclass(frozen=True)
class PortfolioWeights:
    returns: pd.DataFrame
    excess: np.ndarray
    choice: Choice
    chosen: np.ndarray

    @view
    def weights(self) -> pd.DataFrame:
        """A weight per asset, as PORTFOLIO_RISK and PORTFOLIO_RETURNS take them."""
        return with_total(table("Asset", self.returns.columns, {"Weight": self.chosen}))

    @view
    def frontier(self) -> pd.DataFrame:
        """21 efficient portfolios, from minimum variance to the highest mean: figures per period, then weights."""
        values = self.returns.to_numpy()
        means = values.mean(axis=0)
        _work.require(assets=len(means), portfolios=_FRONTIER_POINTS)
        safest, boldest = self.choice.least_variance(), self.choice.highest_mean(means)
        weights = safest[None]
        if np.abs(boldest - safest).max() > 1e-6:
            targets = np.linspace(safest @ means, boldest @ means, _FRONTIER_POINTS)[1:-1]
            weights = np.array([safest, *(self.choice.least_variance(means - target) for target in targets), boldest])
        excess = self.excess @ weights.T
        figures = weights @ means, (values @ weights.T).std(axis=0, ddof=1), excess.mean(0) / excess.std(0, ddof=1)
        headings = ["Mean", "Volatility", "Sharpe", *self.returns.columns]
        return grid("Point", range(1, len(weights) + 1), headings, np.column_stack([*figures, weights]))


@worksheet_function("PORTFOLIO_WEIGHTS", paired=("returns", "rf"), costly=True)
def portfolio_weights(
    returns: SeriesTable,
    method: Literal["min_variance", "max_sharpe", "risk_parity"] = "min_variance",
    rf: RiskFree = 0,
    lower: Bound = 0,
    upper: Bound = 1,
) -> PortfolioWeights:
    """The weights of a fully invested portfolio: minimum variance, maximum Sharpe ratio or risk parity.

    Means and covariances are the sample's, over the periods that all assets share. The weights are optimal in sample;
    those of max_sharpe are very sensitive to small changes in the means.

    Source: Harry Markowitz, "Portfolio selection"; Sébastien Maillard, Thierry Roncalli and Jérôme Teïletche, "The
    properties of equally weighted risk contribution portfolios".

    Keywords: Markowitz, mean-variance optimisation, efficient frontier, asset allocation, risk parity, tangency
    portfolio.

    Args:
        returns: Simple returns as fractions, a column per asset, with or without dates.
        method: min_variance; max_sharpe, on the returns minus rf; or risk_parity, in which every asset contributes
            equally to the volatility. Its weights are positive and unique, so a bound that excludes them is an error.
        lower: The minimum weight: one number, or one per asset. Below 0 allows short sales.
        upper: The maximum weight: one number, or one per asset.

    Example:
        =PORTFOLIO_WEIGHTS({"A","B"; 0.02,0.01; -0.02,0.01; 0.02,-0.01; -0.02,-0.01})
        Asset | Weight
        A | 0.2
        B | 0.8
        Total | 1
    """
    assets = returns.columns
    least, most = _bounds(lower, upper, assets)
    _work.require(assets=min(len(assets), len(returns)), portfolios=1)  # fewer rows are refused below
    shared = complete_rows(returns, rf if isinstance(rf, pd.Series) else None)
    returns, excess = returns[shared], less_rf(returns, rf)[shared]
    choice = Choice(_covariance_root(returns.to_numpy(), assets), least, most)
    if method == "min_variance":
        chosen = choice.least_variance()
    elif method == "max_sharpe":
        means = excess.mean(axis=0)
        if choice.highest_mean(means) @ means <= 1e-12 * np.abs(excess).max():
            raise UndefinedError(
                "rf: no portfolio within the bounds earns more on average, so none has a positive Sharpe ratio; "
                "rf must be a return per period."
            )
        chosen = replace(choice, root=_covariance_root(excess, assets)).best(means)
    else:
        chosen = _equal_risks(choice.root)
        for name, bound, broken in (("lower", least, chosen < least - _SLACK), ("upper", most, chosen > most + _SLACK)):
            if broken.any():
                place = int(broken.argmax())
                raise InputError(
                    f"{name}: equal risks need a weight of {chosen[place]:.4g} in {label_text(assets[place])}, which "
                    f"its bound of {bound[place]:.10g} excludes."
                )
    return PortfolioWeights(returns, excess, choice, chosen)


def _bounds(lower: Bound, upper: Bound, assets: pd.Index) -> tuple[np.ndarray, np.ndarray]:
    least, most = (
        one_each(bound if isinstance(bound, pd.Series) else pd.Series([bound]), assets, name, "asset").to_numpy(float)
        for bound, name in ((lower, "lower"), (upper, "upper"))
    )
    if (crossed := least > most).any():
        raise InputError(f"lower is above upper for {listed(assets[crossed], 3)}; no weight satisfies both bounds.")
    if least.sum() > 1 + _SLACK:
        raise InputError(
            f"lower: the bounds of {listed(assets[least > 0], 5)} bring the sum to {least.sum():.10g}; a fully "
            "invested portfolio needs at most 1."
        )
    if most.sum() < 1 - _SLACK:
        raise InputError(
            f"upper: the bounds of {listed(assets, 5)} add up to {most.sum():.10g}; a fully invested portfolio needs "
            "at least 1."
        )
    return least, most


def _covariance_root(returns: np.ndarray, assets: pd.Index) -> np.ndarray:
    """Refuses a singular covariance, with which some mix of the assets would seem to have no risk."""
    require_size(len(returns), len(assets) + 1, "returns", "complete row")
    if (steady := is_steady(returns)).any():
        raise InputError(f"returns: {listed(assets[steady], 3)} has no risk; leave it out, and give its return as rf.")
    centred = returns - returns.mean(axis=0)
    require_full_rank(centred, list(assets), "returns")
    return np.linalg.qr(centred, mode="r") / np.sqrt(len(returns) - 1)


def _equal_risks(root: np.ndarray) -> np.ndarray:
    """Where Σ log y - y'Cy / 2 is highest, for the correlations C, every yᵢ(Cy)ᵢ is 1."""
    volatilities = np.linalg.norm(root, axis=0)
    correlations = (root / volatilities).T @ (root / volatilities)

    def at(y: np.ndarray) -> Point:
        pull = correlations @ y
        return Point(y, np.log(y).sum() - y @ pull / 2, 1 / y - pull, correlations + np.diag(y**-2))

    found = ascend(at, at(np.full(len(root), np.sqrt(len(root) / correlations.sum())))).maximum
    if found is None:
        raise ConvergenceError("returns: the search for equal risks did not converge; look for assets that cancel out.")
    return found / volatilities / (found / volatilities).sum()
