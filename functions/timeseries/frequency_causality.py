"""Granger causality frequency by frequency, after Breitung and Candelon (2006)."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, note, view, worksheet_function
from quantsheet.functions.core.arguments import Count, Label, PositiveCount, Probability, SeriesTable
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import find_column
from quantsheet.functions.core.results import grid, table
from quantsheet.functions.estimation.significance import f_critical, f_p
from quantsheet.functions.timeseries.autoregression import Autoregression
from quantsheet.functions.timeseries.systems import System, Trend, note_order

Points = Annotated[int, Number(least=2, most=10_000, whole=True)]

_BAND_HEADINGS = ["First frequency", "Last frequency", "Longest period", "Shortest period", "Smallest p-value"]


@dataclass(frozen=True)
class FrequencyCausality:
    """`models` are keyed by the number of lags that are tested."""

    models: dict[int, Autoregression]
    cause: int
    effect: int
    frequencies: np.ndarray
    alpha: float

    @view
    def summary(self) -> pd.DataFrame:
        """Per frequency: the period in rows, the test, and for two series Geweke's measure of strength."""
        lags = self._single_order()
        wald, critical = self._wald(lags), self._critical(lags)
        columns = {
            "Period": 2 * np.pi / self.frequencies,
            "Wald": wald,
            "Critical Wald": critical,
            "F": wald / 2,
            "Critical F": critical / 2,
            "p-value": self._p_values(lags),
            "Geweke measure": self._strength(lags),
        }
        return table("Frequency", self.frequencies, columns)

    @view
    def bands(self) -> pd.DataFrame:
        """The runs of neighbouring frequencies at which causality is significant."""
        p_values = self._p_values(self._single_order())
        edges = np.flatnonzero(np.diff(p_values < self.alpha, prepend=False, append=False))
        if not len(edges):
            return grid("Band", ["no significant frequency"], _BAND_HEADINGS, [[None] * len(_BAND_HEADINGS)])
        rows = []
        for start, stop in edges.reshape(-1, 2):
            ends = self.frequencies[[start, stop - 1]]
            rows.append([*ends, *(2 * np.pi / ends), p_values[start:stop].min()])
        return grid("Band", np.arange(1, len(rows) + 1), _BAND_HEADINGS, rows)

    @view
    def curves(self) -> pd.DataFrame:
        """The Wald statistic for each of several orders, and the largest of their critical values."""
        columns = {
            "Period": 2 * np.pi / self.frequencies,
            **{f"Wald, {lags} lags": self._wald(lags) for lags in self.models},
            "Critical Wald": max(map(self._critical, self.models)),
        }
        return table("Frequency", self.frequencies, columns)

    def _single_order(self) -> int:
        if len(self.models) > 1:
            raise InputError(f"lags: found {len(self.models)} orders; give one, or show the view curves.")
        [(lags, model)] = self.models.items()
        note_order(lags, model.lags - lags)
        return lags

    def _wald(self, lags: int) -> np.ndarray:
        fit, places = self.models[lags].equations, self.models[lags].places([self.cause], lags)
        variance = fit.residual_products[self.effect, self.effect] / fit.df
        angles = np.outer(self.frequencies, np.arange(1, lags + 1))
        restrictions = np.stack([np.cos(angles), np.sin(angles)], axis=1)
        gaps = restrictions @ fit.coefficients[places, self.effect][:, None]
        covariances = (
            restrictions @ (variance * fit.inverse_products[np.ix_(places, places)]) @ restrictions.swapaxes(1, 2)
        )
        return np.sum(gaps * np.linalg.solve(covariances, gaps), axis=(1, 2))

    def _p_values(self, lags: int) -> np.ndarray:
        return f_p(self._wald(lags) / 2, 2, self.models[lags].equations.df)

    def _critical(self, lags: int) -> float:
        return 2 * float(f_critical(self.alpha, 2, self.models[lags].equations.df))

    def _strength(self, lags: int) -> np.ndarray | None:
        model = self.models[lags]
        if model.system.size > 2 or model.lags > lags:
            return None
        dynamics, order = model.dynamics, [self.effect, self.cause]
        turns = np.exp(-1j * np.outer(self.frequencies, np.arange(1, lags + 1)))
        polynomial = np.eye(2) - np.tensordot(turns, dynamics.matrices[:, order][:, :, order], axes=1)
        transfer = np.linalg.inv(polynomial) @ np.linalg.cholesky(dynamics.covariance[np.ix_(order, order)])
        return np.log1p(np.abs(transfer[:, 0, 1] / transfer[:, 0, 0]) ** 2)


@worksheet_function("FREQUENCY_CAUSALITY", in_time=("data",), costly=True)
def frequency_causality(
    data: SeriesTable,
    lags: list[PositiveCount],
    cause: Label,
    effect: Label,
    trend: Trend = "constant",
    extra_lags: Count = 0,
    points: Points = 100,
    alpha: Probability = 0.05,
) -> FrequencyCausality:
    """At which cycle lengths one series helps to predict another: the Breitung-Candelon test.

    A frequency is in radians per row, and its period is 2π over it. The p-value is that of F, half of the Wald
    statistic, on 2 and the equation's residual degrees of freedom. Each frequency is tested on its own, with no
    allowance for their number. Further columns act as controls. The series should be stationary unless there are
    extra_lags.

    Source: Jörg Breitung and Bertrand Candelon, "Testing for short- and long-run causality: a frequency-domain
    approach".

    Args:
        lags: The order of the VAR, 3 or more. The view curves takes a list.
        cause: The heading or number of the column that may lead.
        effect: The heading or number of the column to be predicted.
        extra_lags: Further lags that are fitted but not tested; 1 allows series with a unit root.
        points: The frequencies are the multiples of π/points between 0 and π, both left out.

    Example:
        =FREQUENCY_CAUSALITY({"Oil","CPI"; 10,20; 12,21; 11,23; 14,22; 13,25; 16,24; 18,26; 17,29; 15,28;
            19,27; 21,30; 20,33; 23,31; 22,34}, 3, "Oil", "CPI", "points=3")
        Frequency (tests whether Oil causes CPI; VAR with 3 lags) | Period | Wald | Critical Wald | F | Critical F | ...
        1.0472 | 6 | 22.0020 | 13.8885 | 11.0010 | 6.9443 | ...
        2.0944 | 3 | 8.2257 | 13.8885 | 4.1129 | 6.9443 | ...
    """
    if min(lags) < 3:
        raise InputError(
            f"lags: found {min(lags)}; with fewer than 3 the test is the same at every frequency, so use GRANGER_TEST."
        )
    system = System.read(data, least_series=2)
    leader, follower = find_column(data.columns, cause, "cause"), find_column(data.columns, effect, "effect")
    if leader == follower:
        raise InputError(f"cause and effect are both {system.names[leader]}; two different columns are needed.")
    note(f"tests whether {system.names[leader]} causes {system.names[follower]}")
    models = {order: Autoregression.fit(system, order + extra_lags, trend) for order in lags}
    return FrequencyCausality(models, leader, follower, np.arange(1, points) * np.pi / points, alpha)
