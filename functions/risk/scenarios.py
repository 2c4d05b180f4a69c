"""Simulated paths of prudential indicators, condensed into two safety indices per scenario."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note, view, warn, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Reps, Seed, Table
from quantsheet.functions.core.checks import complete_rows, is_constant, refuse, require_complete, require_size
from quantsheet.functions.core.labels import label_text, listed, one_each
from quantsheet.functions.core.limits import check_result_size
from quantsheet.functions.core.results import grid, table
from quantsheet.functions.risk.iman_conover import Method, impose
from quantsheet.functions.risk.matrices import cholesky
from quantsheet.functions.risk.safety import MomentKind, moments_between, safety
from quantsheet.functions.statistics.association import correlate

_SCENARIOS = {"Optimistic": 1, "Neutral": 0, "Pessimistic": -1}
_INDICES = ("R_E", "R_Var")


@dataclass(frozen=True)
class Benchmarks:
    """Scores a band of each indicator against its desired and its danger interval."""

    limits: np.ndarray  # rows: desired low, desired high, danger low, danger high
    mean: np.ndarray
    sd: np.ndarray
    factor: np.ndarray
    kind: MomentKind

    @property
    def way(self) -> np.ndarray:
        """1 where more is safer, else -1."""
        return np.sign(self.limits[0] - self.limits[2])

    def indices(self, values: np.ndarray, reach: np.ndarray) -> np.ndarray:
        """R_E and R_Var of the bands around `values`."""
        intervals = ((values - reach, values + reach), self.limits[:2], self.limits[2:])
        state, desired, danger = (moments_between(low, high, self.mean, self.sd, self.kind) for low, high in intervals)
        by_mean = safety(state.mean, desired.mean, danger.mean, self.factor)
        by_variance = safety(state.variance, desired.variance, danger.variance, self.factor)
        return np.array([by_mean[-1], by_variance[-1]])


@dataclass(frozen=True)
class RiskScenarios:
    history: pd.DataFrame
    benchmarks: Benchmarks
    means: np.ndarray  # periods by indicators
    deviations: np.ndarray

    @view
    def summary(self) -> pd.DataFrame:
        """Per period, R_E and then R_Var in each scenario."""
        indices = self._indices()
        if len(self.means) > 1:
            note(f"Monte Carlo error of R_E {indices[0].std(axis=1, ddof=1).max():.3f}")
        headings = [f"{index} {scenario.lower()}" for index in _INDICES for scenario in _SCENARIOS]
        return grid("Period", range(1, len(self.means) + 1), headings, indices.reshape(len(headings), -1).T)

    @view
    def paths(self) -> pd.DataFrame:
        """Per indicator and period: the simulated mean and standard deviation, and the value in each scenario."""
        periods, count = self.means.shape
        matrices = {"Mean": self.means, "Standard deviation": self.deviations}
        matrices |= dict(zip(_SCENARIOS, self._values, strict=True))
        columns = {heading: matrix.T.ravel() for heading, matrix in matrices.items()}
        steps = np.tile(np.arange(1, periods + 1), count)
        return table("Indicator", self.history.columns.repeat(periods), {"Period": steps, **columns})

    @view
    def ranges(self) -> pd.DataFrame:
        """How far each index moves, in each scenario and over all, and how the two correlate."""
        indices = self._indices()
        pairs = [*indices.swapaxes(0, 1), indices.reshape(2, -1)]
        rows = [[*(f(index) for index in pair for f in (np.min, np.max, np.ptp)), correlate(*pair).r] for pair in pairs]
        headings = [f"{index} {measure}" for index in _INDICES for measure in ("minimum", "maximum", "range")]
        return grid("Scenario", [*_SCENARIOS, "All"], [*headings, "Correlation"], rows)

    @view
    def observed(self) -> pd.DataFrame:
        """R_E and R_Var of each row of the data, from a band of one standard deviation; nothing here is random."""
        indices = self.benchmarks.indices(self.history.to_numpy(), self.benchmarks.sd)
        return grid("Period", self.history.index, _INDICES, indices.T)

    @property
    def _values(self) -> np.ndarray:
        return np.array([self.means + k * self.benchmarks.way * self.deviations for k in _SCENARIOS.values()])

    def _indices(self) -> np.ndarray:
        return self.benchmarks.indices(self._values, self.deviations)


@worksheet_function("RISK_SCENARIOS", in_time=("data",), costly=True)
def risk_scenarios(
    data: Table,
    intervals: Table,
    horizon: PositiveCount = 12,
    method: Method = "rank",
    moments: MomentKind = "truncated",
    reps: Reps | None = None,
    seed: Seed = 0,
) -> RiskScenarios:
    """Safety indices of a bank's indicators in optimistic, neutral and pessimistic scenarios; high is safe.

    Each period draws from a normal distribution with the history's means and covariances, so a path varies only by
    chance and is not a forecast. A scenario moves the period's mean by one standard deviation towards safety, not at
    all, or towards danger. R_E is SAFETY_INDEX of the INTERVAL_MOMENTS means of a band around that value, and R_Var of
    their variances. R_Var changes with the indicators' units, and shows displacement but not its direction.

    Source: "Zastosowanie symulacji Monte Carlo z korektą Imana-Conovera w pomiarze ryzyka systemowego".

    Args:
        data: The history: a column per indicator, with more rows than columns.
        intervals: A row per indicator: its name, desired low, desired high, danger low and danger high.
        horizon: Periods to simulate.
        reps: Draws per period; as many as the rows of data if omitted.

    Example:
        =RISK_SCENARIOS({"Capital"; 8; 10; 14}, {"Capital",15,17,3,5}, 2, , "uniform", "show=observed")
        Period | R_E | ...
        1 | 0.3333 | ...
        2 | 0.5 | ...
        3 | 0.8333 | ...
    """
    history = data[complete_rows(data)]
    values, count = history.to_numpy(), history.shape[1]
    require_size(len(history), count + 1, "data", "complete row")
    for name in history.columns[is_constant(values)]:
        raise InputError(f"data: column {label_text(name)} is constant; every indicator must vary.")
    mean, sd, covariance = values.mean(axis=0), values.std(axis=0, ddof=1), np.atleast_2d(np.cov(values.T))
    limits = _limits(intervals, history.columns, mean)
    benchmarks = Benchmarks(limits, mean, sd, cholesky(covariance, "data"), moments)

    reps = len(history) if reps is None else reps
    require_size(reps, max(2, count // horizon + 1), "reps", "draw")
    check_result_size(horizon * max(reps, 100), count, "horizon and reps: the draws")
    random = np.random.default_rng(seed)
    draws = pd.DataFrame(random.standard_normal((horizon * reps, count)))
    # Imposed on all periods at once: reordering within a period would change neither its mean nor its spread.
    z = impose(draws, covariance / sd / sd[:, None], method, random).to_numpy().reshape(horizon, reps, count)
    return RiskScenarios(history, benchmarks, mean + sd * z.mean(axis=1), sd * z.std(axis=1, ddof=1))


def _limits(intervals: pd.DataFrame, indicators: pd.Index, mean: np.ndarray) -> np.ndarray:
    if intervals.shape[1] != 4:
        raise InputError(
            f"intervals: found {counted(intervals.shape[1], 'column')} of numbers; desired low, desired high, "
            "danger low and danger high are needed."
        )
    places = one_each(pd.Series(range(len(intervals)), index=intervals.index), indicators, "intervals", "indicator")
    chosen = intervals.iloc[places.to_numpy()].set_axis(indicators)
    require_complete(chosen, "intervals")
    limits = chosen.to_numpy().T
    refuse(chosen.iloc[:, 1::2], (limits[1::2] <= limits[::2]).T, "intervals", "a number above the low end")
    for name in indicators[(limits[0] < limits[3]) & (limits[2] < limits[1])]:
        raise InputError(f"intervals: the desired and danger intervals of {label_text(name)} overlap; they must not.")
    span = np.ptp(limits, axis=0)
    if len(strays := indicators[(mean < limits.min(axis=0) - span) | (mean > limits.max(axis=0) + span)]):
        warn(f"far outside the intervals, so check the units of {listed(strays)}")
    return limits
