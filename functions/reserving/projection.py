"""Development factors, payment patterns, and the reserve that a pattern implies."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import grid, ratio
from quantsheet.functions.reserving.triangles import Claims

Average = Literal["volume", "simple"]


@dataclass(frozen=True)
class Links:
    """Per origin and step, the cumulative amounts before and after it; both 0 where either is unknown."""

    claims: Claims
    known: np.ndarray
    before: np.ndarray
    after: np.ndarray

    @classmethod
    def of(cls, claims: Claims) -> "Links":
        if len(claims.lags) < 2:
            raise InputError("triangle: found one lag; at least two are needed.")
        before, after = claims.cumulative[:, :-1], claims.cumulative[:, 1:]
        known = ~np.isnan(before + after)
        return cls(claims, known, np.where(known, before, 0.0), np.where(known, after, 0.0))

    @property
    def ratios(self) -> np.ndarray:
        return ratio(self.after, self.before)

    def rows_used(self, average: Average) -> np.ndarray:
        return (self.known if average == "volume" else self.before != 0).sum(axis=0)

    def factors(self, average: Average = "volume") -> np.ndarray:
        if average == "volume":
            factors = ratio(self.after.sum(axis=0), self.before.sum(axis=0))
        else:
            factors = ratio(np.nansum(self.ratios, axis=0), self.rows_used(average))
        for step in np.flatnonzero(~(factors > 0)):
            found = "nothing to develop from" if np.isnan(factors[step]) else f"a factor of {factors[step]:.4g}"
            lag = label_text(self.claims.lags[step])
            raise InputError(f"triangle, lag {lag}: found {found}; a positive development factor is needed.")
        return factors


def pattern_of(factors: np.ndarray, tail: float = 1.0) -> np.ndarray:
    """Per lag, the share of the ultimate that has been paid by then."""
    return 1 / np.cumprod(np.append(factors, tail)[::-1])[::-1]


@dataclass(frozen=True)
class Projection:
    claims: Claims
    pattern: np.ndarray

    @property
    def developed(self) -> np.ndarray:
        return self.pattern[self.claims.last]

    @property
    def ultimate(self) -> np.ndarray:
        return self.claims.latest / self.developed

    @property
    def reserve(self) -> np.ndarray:
        return self.ultimate - self.claims.latest

    @property
    def has_tail(self) -> bool:
        return bool(self.pattern[-1] != 1)

    @property
    def completed(self) -> np.ndarray:
        return np.where(self.claims.future, np.outer(self.ultimate, self.pattern), self.claims.cumulative)

    def payments(self) -> np.ndarray:
        """Origins by future periods. A tail is paid one period after the last lag."""
        steps = np.diff(np.append(self.pattern, 1.0) if self.has_tail else self.pattern)
        periods = len(steps) - self.claims.last.min()
        step = self.claims.last[:, None] + np.arange(periods)
        return self.ultimate[:, None] * np.append(steps, np.zeros(periods))[step]

    def square(self) -> pd.DataFrame:
        lags, values = list(self.claims.lags), self.completed
        if self.has_tail:
            lags, values = [*lags, "Ultimate"], np.column_stack([values, self.ultimate])
        return grid("Origin", self.claims.origins, lags, values).astype("Float64")
