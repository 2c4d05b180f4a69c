"""The regression of the augmented Dickey-Fuller test. One QR decomposition serves every shorter lag too."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from quantsheet.functions.timeseries.equations import DEPENDENT

_ROWS_AT_ONCE = 5000


@dataclass(frozen=True)
class DickeyFuller:
    """`r_factor` is R for the deterministic terms, the last level, the earlier changes and then the change itself."""

    r_factor: np.ndarray
    rows: int
    lags: int
    terms: int

    @classmethod
    def fit(cls, values: np.ndarray, lags: int, terms: int) -> "DickeyFuller":
        changes = sliding_window_view(np.diff(values), lags + 1)[:, ::-1]
        rows, levels = len(changes), values[lags:-1]
        deterministic = np.vander(np.linspace(-1, 1, rows), terms, increasing=True)
        r_factor, step = np.empty((0, terms + lags + 2)), max(_ROWS_AT_ONCE, 2 * lags)
        for some in (slice(first, first + step) for first in range(0, rows, step)):
            block = np.column_stack([deterministic[some], levels[some], changes[some, 1:], changes[some, 0]])
            r_factor = np.asarray(np.linalg.qr(np.vstack([r_factor, block]), mode="r"))
        return cls(r_factor, rows, lags, terms)

    def best_lags(self, criterion: Literal["aic", "bic"]) -> int:
        """Of 0 to `lags` on these rows, short of any lag that follows exactly from the terms before it."""
        squares = np.cumsum(self.r_factor[::-1, -1] ** 2)[::-1][self.terms + 1 :]
        sound = np.logical_and.accumulate(self._independent)[self.terms :]
        penalty = 2 if criterion == "aic" else np.log(self.rows)
        with np.errstate(divide="ignore"):
            scores = self.rows * np.log(squares) + penalty * np.arange(self.lags + 1)
        return int(np.where(sound, scores, np.inf).argmin())

    @property
    def is_degenerate(self) -> bool:
        return bool(not self._independent.all() or self.r_factor[-1, -1] ** 2 <= 1e-20 * self.rows)

    def statistic(self) -> float:
        """The t ratio of the last level."""
        regressors = self.r_factor[:-1, :-1]
        weights = np.linalg.solve(regressors.T, np.arange(len(regressors)) == self.terms)
        deviation = abs(self.r_factor[-1, -1]) / np.sqrt(self.rows - len(regressors))
        return float(weights @ self.r_factor[:-1, -1] / (deviation * np.linalg.norm(weights)))

    @property
    def _independent(self) -> np.ndarray:
        return (np.abs(self.r_factor.diagonal()) > DEPENDENT * np.linalg.norm(self.r_factor, axis=0))[:-1]
