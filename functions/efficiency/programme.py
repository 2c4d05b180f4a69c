"""The envelopment programme of DEA as one small HiGHS model that serves unit after unit.

A unit is a point (-inputs, outputs, 1). Every row of the programme then says that a mix of reference points is at
least the point being scored, once its inputs (or outputs) are multiplied by the radial factor; the last row bounds Σλ.

Few units ever span the frontier, so a reference unit joins the model only when the duals say that it would improve
the objective (column generation). scipy's linprog would rebuild a model of all units for each of them.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from quantsheet.functions.core import ConvergenceError

ReturnsToScale = Literal["crs", "vrs", "nirs", "ndrs"]
Orientation = Literal["input", "output"]

_TOLERANCE = 1e-9
_TIE = 1e-7  # a reduced cost this small may be zero
_OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "simplex_scale_strategy": 0,  # the data arrive scaled, and the tolerances are meant in those terms
    "simplex_dual_edge_weight_strategy": 0,  # cleverer pricing costs more to set up than a few pivots do
    "primal_feasibility_tolerance": _TOLERANCE / 10,
    "dual_feasibility_tolerance": _TOLERANCE / 10,
    "small_matrix_value": 1e-12,
    "simplex_iteration_limit": 100_000,
}


@dataclass(frozen=True)
class Model:
    input_count: int
    returns_to_scale: ReturnsToScale
    orientation: Orientation

    @property
    def radial(self) -> slice:
        """The rows that the radial factor multiplies."""
        return slice(0, self.input_count) if self.orientation == "input" else slice(self.input_count, -1)

    @property
    def sense(self) -> float:
        """The objective is the least θ, or the least -φ."""
        return 1.0 if self.orientation == "input" else -1.0

    @property
    def lambda_sum(self) -> tuple[float, float]:
        least = 1.0 if self.returns_to_scale in ("vrs", "ndrs") else -math.inf
        most = 1.0 if self.returns_to_scale in ("vrs", "nirs") else math.inf
        return least, most


class Solution(NamedTuple):
    """An optimum, in the units of the data.

    Attributes:
        factor: θ or φ.
        peers: the reference units in the mix, with their weights in `lambdas`.
        duals: the price of each row.
        face: the reference units that any equally good mix could use.
        unique: there is no other equally good mix.
    """

    factor: float
    peers: np.ndarray
    lambdas: np.ndarray
    duals: np.ndarray
    face: np.ndarray
    unique: bool


def unsolved() -> ConvergenceError:
    return ConvergenceError(
        "The solver found no reliable optimum for a unit; look for values of very different magnitudes."
    )


class Programme:
    """Rows are divided by `scale` and each point by the size of its inputs, so large and small units look alike."""

    def __init__(self, model: Model, reference: np.ndarray, scale: np.ndarray) -> None:
        import highspy

        self._model, self._scale = model, scale
        columns, self._sizes = self._normalised(reference)
        self._columns = np.asfortranarray(columns)
        self._rows = np.arange(len(scale), dtype=np.int32)
        self._radial_rows = self._rows[model.radial].tolist()
        self._fixed_rows = [row for row in range(len(scale) - 1) if row not in self._radial_rows]
        # A price that the solver leaves a hair below 0 could hide a better unit with a vast output.
        self._least_duals = np.append(np.zeros(len(scale) - 1), -math.inf)
        self._members = np.empty(0, dtype=int)
        self._statuses = highspy.HighsModelStatus
        self._highs = highspy.Highs()
        for option, setting in _OPTIONS.items():
            self._highs.setOptionValue(option, setting)
        for _ in self._rows:
            self._highs.addRow(0.0, math.inf, 0, [], [])
        self._highs.addCol(model.sense, 0.0, math.inf, 0, [], [])

    @property
    def is_infeasible(self) -> bool:
        return self._highs.getModelStatus() == self._statuses.kInfeasible

    def admit(self, units: np.ndarray) -> None:
        count, height = len(units), len(self._rows)
        zeros, starts = np.zeros(count), np.arange(count, dtype=np.int32) * height
        entries = np.tile(self._rows, count), self._columns[units].ravel()
        self._highs.addCols(count, zeros, zeros, np.full(count, math.inf), count * height, starts, *entries)
        self._members = np.concatenate([self._members, units])
        if self._highs.getNumCol() != len(self._members) + 1:
            raise unsolved()

    def solve(self, point: np.ndarray, own: int | None = None, barred: int | None = None) -> Solution | None:
        """The optimum for a point, or None if the solver reached none.

        `own` is the reference unit that makes the programme feasible; `barred` is one that may not be used.
        """
        size = self._aim_at(point)
        if barred is None:
            return self._generate_columns(size, own, None)
        columns = (np.flatnonzero(self._members == barred) + 1).tolist()
        for column in columns:
            self._highs.changeColBounds(column, 0.0, 0.0)
        solution = self._generate_columns(size, own, barred)
        for column in columns:
            self._highs.changeColBounds(column, 0.0, math.inf)
        return solution

    def most_slack(self, point: np.ndarray, prices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Of the optimal mixes for a point, the one whose slacks are worth most. This uses the model up."""
        self.admit(np.arange(len(self._columns)))
        size = self._aim_at(point)
        if self._run():
            factor = self._highs.getSolution().col_value[0]
            worth = self._columns[self._members] @ (prices * self._scale)
            costs = np.append(0.0, -worth / np.abs(prices * self._scale).max())
            self._highs.changeColBounds(0, factor, factor)
            self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
            if self._run():
                return self._mix(self._highs.getSolution().col_value, size)
        raise unsolved()

    def _normalised(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        scaled = points / self._scale
        sizes = -scaled[:, : self._model.input_count].sum(axis=1)
        return scaled / sizes[:, None], sizes

    def _aim_at(self, point: np.ndarray) -> float:
        """Make this the point to be scored, and return its size. Plain floats are quicker here than arrays."""
        values = (point / self._scale).tolist()
        size = -sum(values[: self._model.input_count])
        for row in self._radial_rows:
            self._highs.changeCoeff(row, 0, -values[row] / size)
        for row in self._fixed_rows:
            self._highs.changeRowBounds(row, values[row] / size, math.inf)
        least, most = self._model.lambda_sum
        self._highs.changeRowBounds(len(values) - 1, least / size, most / size)
        return size

    def _run(self) -> bool:
        self._highs.run()
        return self._highs.getModelStatus() == self._statuses.kOptimal

    def _generate_columns(self, size: float, own: int | None, barred: int | None) -> Solution | None:
        if not self._run():
            if own is None or own in self._members:
                return None
            self.admit(np.array([own]))
            if not self._run():
                return None
        while True:
            found = self._highs.getSolution()
            row_duals = found.row_dual
            duals = np.maximum(row_duals, self._least_duals)
            gains = self._columns @ duals
            if barred is not None:
                gains[barred] = -math.inf
            best = gains.argmax()
            if gains[best] <= _TOLERANCE:
                break
            if best in self._members:
                return None
            self.admit(np.array([best]))
            if not self._run():
                return None
        face = (gains > -_TIE).nonzero()[0]
        # A basis holds the factor and one column fewer than there are rows; a further free column is another optimum.
        unique = len(face) + sum(abs(dual) < _TIE for dual in row_duals) < len(row_duals)
        values = found.col_value
        return Solution(values[0], *self._mix(values, size), duals / (self._scale * size), face, unique)

    def _mix(self, values: list[float], size: float) -> tuple[np.ndarray, np.ndarray]:
        weights = np.array(values)[1:]
        used = (weights > 0).nonzero()[0]
        peers = self._members[used]
        return peers, weights[used] * size / self._sizes[peers]
