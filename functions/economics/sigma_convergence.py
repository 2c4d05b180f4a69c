"""Whether differences between objects shrink over time."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Labels, Table
from quantsheet.functions.core.checks import require_size
from quantsheet.functions.core.results import grid
from quantsheet.functions.economics.score_panel import ScorePanel
from quantsheet.functions.estimation.least_squares import least_squares, with_constant
from quantsheet.functions.statistics.moments import deviation, excess_kurtosis, skewness

_MEASURES = (
    *("n", "Mean", "Median", "Range", "Standard deviation", "V_S", "V_Q", "V_d"),
    *("Skewness", "Excess kurtosis", "Standard deviation of logs"),
)
_DISPERSION = ("Standard deviation", "V_S", "V_Q", "V_d", "Standard deviation of logs")


@dataclass(frozen=True)
class SigmaConvergence:
    """For all objects and then each group: its name, and the measures of each period."""

    panel: ScorePanel
    measures: list[tuple[object, list[dict[str, Any]]]]

    @view
    def summary(self) -> pd.DataFrame:
        """Level, dispersion and shape per period, for all objects and then for each group."""
        rows = [[group, *map(period.get, _MEASURES)] for group, periods in self.measures for period in periods]
        periods = list(self.panel.periods) * len(self.measures)
        return grid("Period", periods, ["Group", *_MEASURES], np.array(rows, dtype=object))

    @view
    def trend(self) -> pd.DataFrame:
        """Each measure's least-squares slope on time, with its two-sided p-value; a negative one is convergence."""
        require_size(len(self.panel.periods), 3, "scores", "period")
        rows = [
            [group, *self._trend(name, [period.get(name) for period in periods])]
            for group, periods in self.measures
            for name in _DISPERSION
        ]
        names = _DISPERSION * len(self.measures)
        return grid("Measure", names, ["Group", "Slope", "p-value"], np.array(rows, dtype=object))

    def _trend(self, name: str, measured: list[Any]) -> tuple[float | None, float | None]:
        if None in measured:
            return None, None
        values, times = np.array(measured), self.panel.times
        if np.isnan(values).any():
            return np.nan, np.nan
        if np.ptp(values) <= 1e-12 * np.abs(values).max():
            note(f"{name} is constant", "constant")
            return 0.0, None
        line = least_squares(values, with_constant(times - times.mean())).estimates()
        return line.values[1], line.p_values()[1]


@worksheet_function("SIGMA_CONVERGENCE", paired=("scores", "groups"))
def sigma_convergence(scores: Table, groups: Labels | None = None) -> SigmaConvergence:
    """Sigma convergence: how dispersed the objects' scores are in each period.

    The coefficients of variation are V_S = standard deviation (divisor n) / mean, V_Q = (Q3 - Q1) / (2 × median) and
    V_d = mean absolute deviation / mean. Only objects that have every period count, so that dispersion does not move
    with membership. Hellwig scores scaled within each period always have V_S = 0.5: use a pooled scale.

    Source: Marek Kiczek, "Convergence in the development of the communes of Podkarpackie province".

    Args:
        scores: Objects in rows and periods in columns, oldest first.
        groups: A label per row of scores, or two columns of object and label.

    Example:
        =SIGMA_CONVERGENCE({"Region",2020,2021; "A",1,3; "B",3,4; "C",5,5})
        Period | Group | n | Mean | Median | Range | Standard deviation | V_S | V_Q | V_d | ...
        2020 | All | 3 | 3 | 3 | 4 | 1.6330 | 0.5443 | 0.3333 | 0.4444 | ...
        2021 | All | 3 | 4 | 4 | 2 | 0.8165 | 0.2041 | 0.125 | 0.1667 | ...
    """
    panel = ScorePanel.of(scores, groups)
    complete = ~np.isnan(panel.values).any(axis=1)
    require_size(int(complete.sum()), 2, "scores", "complete object")
    if not complete.all():
        note(f"{counted(int((~complete).sum()), 'incomplete object')} left out", "incomplete")
    measures = [
        (group, [_measures(period) for period in panel.values[members & complete].T])
        for group, members in panel.members()
    ]
    return SigmaConvergence(panel, measures)


def _measures(values: np.ndarray) -> dict[str, Any]:
    if not len(values):
        return {"n": 0}
    mean, spread = values.mean(), deviation(values, ddof=0)
    lower, median, upper = np.quantile(values, [0.25, 0.5, 0.75])

    def relative(amount: float, level: float) -> float:
        # The mean of centred scores is rounding noise of either sign.
        return amount / level if level > 1e-12 * np.abs(values).max() else np.nan

    return {
        "n": len(values),
        "Mean": mean,
        "Median": median,
        "Range": np.ptp(values),
        "Standard deviation": spread,
        "V_S": relative(spread, mean),
        "V_Q": relative((upper - lower) / 2, median),
        "V_d": relative(np.abs(values - mean).mean() if spread else 0.0, mean),
        "Skewness": skewness(values),
        "Excess kurtosis": excess_kurtosis(values),
        "Standard deviation of logs": deviation(np.log(values), ddof=0) if values.min() > 0 else None,
    }
