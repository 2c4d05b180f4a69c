"""Link ratios: which of them count, and their averages."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError
from quantsheet.functions.core.cells import Grid
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.results import blank_where, grid, ratio
from quantsheet.functions.reserving.judgements import excluded_ratios, factor_per_step
from quantsheet.functions.reserving.triangles import Claims

Average = Literal["volume", "simple"]
Drop = Literal["none", "high", "low", "high_low"]


@dataclass(frozen=True)
class Links:
    """Origins by steps: `known` marks the link ratios that exist, and `used` those that count.

    The arithmetic also serves a stack of triangles on a leading axis; the methods that raise serve one.
    """

    claims: Claims
    known: np.ndarray
    used: np.ndarray

    @classmethod
    def of(cls, claims: Claims, diagonals: int | None = None, exclude: Grid | None = None) -> "Links":
        if len(claims.lags) < 2:
            raise InputError("triangle: found one lag; at least two are needed.")
        known = ~np.isnan(claims.cumulative[..., :-1] + claims.cumulative[..., 1:])
        links = cls(claims, known, known).latest(diagonals)
        return links.excluding(excluded_ratios(exclude, claims, known)) if exclude else links

    def excluding(self, ratios: Iterable[tuple[int, int]]) -> "Links":
        used = self.used.copy()
        for place in ratios:
            used[place] = False
        return replace(self, used=used)

    def latest(self, diagonals: int | None) -> "Links":
        """Only each step's latest ratios. One that is excluded still takes its place among them."""
        if diagonals is None:
            return self
        age = np.flip(np.flip(self.known, axis=-2).cumsum(axis=-2), axis=-2)
        return replace(self, used=self.used & (age <= diagonals))

    def without(self, drop: Drop) -> "Links":
        """Less the highest ratio, the lowest or both, in the steps where one would remain."""
        ends = {"none": [], "high": [-1], "low": [0], "high_low": [0, -1]}[drop]
        used = self.used.copy()
        for step in np.flatnonzero(self.rows_used("simple") > len(ends)):
            rows = np.flatnonzero(self.before[:, step])
            ranked = rows[np.lexsort((self.before[rows, step], self.ratios[rows, step]))]
            used[ranked[ends], step] = False
        return replace(self, used=used)

    @cached_property
    def before(self) -> np.ndarray:
        """The cumulative amount at the start of each used ratio, and 0 elsewhere."""
        return np.where(self.used, self.claims.cumulative[..., :-1], 0.0)

    @cached_property
    def after(self) -> np.ndarray:
        return np.where(self.used, self.claims.cumulative[..., 1:], 0.0)

    @cached_property
    def ratios(self) -> np.ndarray:
        """The used ratios; NaN elsewhere, and for one that starts from 0."""
        return ratio(self.after, self.before)

    def as_table(self) -> pd.DataFrame:
        """Every ratio that exists, used or not."""
        ratios = ratio(self.claims.cumulative[:, 1:], self.claims.cumulative[:, :-1])
        return grid("Origin", self.claims.origins, self.claims.lags[:-1], blank_where(~self.known, ratios))

    def rows_used(self, average: Average) -> np.ndarray:
        return (self.used if average == "volume" else self.before != 0).sum(axis=-2)

    def averages(self, average: Average = "volume") -> np.ndarray:
        """Per step; NaN where there is nothing to average."""
        if average == "volume":
            return ratio(self.after.sum(axis=-2), self.before.sum(axis=-2))
        return ratio(np.nansum(self.ratios, axis=-2), self.rows_used(average))

    def factors(self, average: Average = "volume", given: Grid | None = None) -> np.ndarray:
        """The user's factors if there are any, else the averages."""
        return self.checked(self.averages(average)) if given is None else factor_per_step(given, self.claims.lags)

    def factors_from_nothing(self, given: Grid | None = None) -> np.ndarray:
        """As `factors`, but infinite for the first lags if nothing is paid by then: their share developed is 0."""
        unpaid = np.logical_and.accumulate(self.used.any(axis=0) & ~self.before.any(axis=0))
        if given is not None or not self.after[:, unpaid].sum() > 0:
            return self.factors(given=given)
        return self.checked(np.where(unpaid, np.inf, self.averages()))

    def checked(self, factors: np.ndarray) -> np.ndarray:
        for step in np.flatnonzero(~(factors > 0)):
            lag = label_text(self.claims.lags[step])
            if self.known[:, step].any() and not self.used[:, step].any():
                raise InputError(f"exclude: no link ratio from lag {lag} is left; keep one, or select a factor.")
            found = "nothing to develop from" if np.isnan(factors[step]) else f"a factor of {factors[step]:.4g}"
            raise InputError(f"triangle, lag {lag}: found {found}; a positive development factor is needed.")
        return factors
