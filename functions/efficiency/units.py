"""The units to be compared, and what DEA finds for them. Each finding is computed when it is first asked for."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.checks import refuse, require_complete
from quantsheet.functions.core.labels import has_header, label_text, listed, require_unique
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.work import Work, workload
from quantsheet.functions.efficiency.frontier import Frontier, Mixes
from quantsheet.functions.efficiency.programme import Model, Orientation, ReturnsToScale, Solution

PRECISION = 1e-6

_LEAST_LAMBDA = 1e-9
_UNITS_PER_VARIABLE = 3


@workload("DEA", "DEA_BENCHMARK", "DEA_PANEL", "DEA_RESOURCES", "DEA_SCALE", units="inputs, rows")
def envelopment_work(units: int, variables: int, frontiers: int = 1) -> Work:
    """A linear programme per unit and frontier, which grows with the variables and with the units on the frontier."""
    peers = min(units, units ** (1 - 2.5 / (variables + 1)))
    return Work(frontiers * units * (5e-5 + 2e-9 * units + variables * (5e-6 + 1.2e-7 * peers)))


@dataclass(frozen=True)
class Units:
    inputs: pd.DataFrame
    outputs: pd.DataFrame

    @classmethod
    def checked(
        cls, inputs: pd.DataFrame, outputs: pd.DataFrame, names: tuple[str, str] = ("inputs", "outputs")
    ) -> "Units":
        require_unique(inputs.index, names[0], "unit")
        for data, name, what in zip((inputs, outputs), names, ("input", "output"), strict=True):
            require_complete(data, name)
            refuse(data, data.to_numpy() < 0, name, "a number that is not negative")
            used = data.to_numpy() > 0
            if not used.any(axis=1).all():
                idle = label_text(data.index[used.any(axis=1).argmin()])
                raise InputError(f"{name}, row {idle}: every {what} is 0; a unit needs a positive one.")
            if not used.any(axis=0).all():
                note(f"{what} {listed(data.columns[~used.any(axis=0)])} left out: all zero")
        if not has_header(outputs):
            outputs = outputs.set_axis([f"Y{number + 1}" for number in range(outputs.shape[1])], axis="columns")
        return cls(inputs, outputs)

    @property
    def labels(self) -> pd.Index:
        return self.inputs.index

    @property
    def variables(self) -> list:
        return [*self.inputs.columns, *self.outputs.columns]

    @cached_property
    def points(self) -> np.ndarray:
        return np.column_stack([-self.inputs.to_numpy(), self.outputs.to_numpy(), np.ones(len(self.inputs))])

    def note_if_few(self) -> None:
        variables = int(self.points[:, :-1].any(axis=0).sum())
        if len(self.labels) < (advised := _UNITS_PER_VARIABLE * variables):
            note(f"only {counted(len(self.labels), 'unit')}, {advised} advised for {variables} variables")

    def envelop(self, returns_to_scale: ReturnsToScale, orientation: Orientation) -> "Envelopment":
        return Envelopment(self, Frontier(Model(self.inputs.shape[1], returns_to_scale, orientation), self.points))


@dataclass(frozen=True)
class Envelopment:
    units: Units
    frontier: Frontier

    @cached_property
    def scores(self) -> np.ndarray:
        return snapped(np.array([self.frontier.score_of(solution) for solution in self._solutions]))

    @cached_property
    def super_scores(self) -> np.ndarray:
        """Infinite where the other units cannot match the unit at all."""
        scores = self.scores.copy()
        best = np.flatnonzero(scores == 1)
        scores[best] = snapped(self.frontier.score(self.units.points[best], barred=best.tolist()))
        return scores

    @cached_property
    def slacks(self) -> np.ndarray:
        """Units by inputs, then outputs."""
        frontier, points = self.frontier, self.units.points
        factors = np.array([solution.factor for solution in self._solutions])
        slacks = (self._second_phase.points(points) - frontier.projected(points, factors))[:, :-1]
        # A unit far smaller than the rest is measured against its own size, or all its slacks would pass for noise.
        noise = PRECISION * frontier.means[:-1] * np.minimum(frontier.sizes(points), 1)[:, None]
        return np.where(slacks < noise, 0.0, slacks)

    @cached_property
    def efficient(self) -> np.ndarray:
        return (self.scores == 1) & ~self.slacks.any(axis=1)

    @cached_property
    def mixes(self) -> Mixes:
        """Each unit's peers; an efficient unit is its own only one."""
        found, selves = self._second_phase, np.flatnonzero(self.efficient)
        sizes = self.frontier.sizes(self.units.points)
        matters = found.lambdas > _LEAST_LAMBDA * np.minimum(sizes[found.owners] / sizes[found.peers], 1)
        kept = matters & ~self.efficient[found.owners]
        owners, peers = np.append(found.owners[kept], selves), np.append(found.peers[kept], selves)
        return Mixes(found.count, owners, peers, np.append(found.lambdas[kept], np.ones(len(selves))))

    @property
    def weights(self) -> np.ndarray:
        """Units by v, u and u0."""
        duals = np.array([solution.duals for solution in self._solutions])
        return np.column_stack([duals[:, :-1], self.frontier.model.sense * duals[:, -1]])

    @property
    def radial_changes(self) -> np.ndarray:
        """The size of each proportional cut in an input or rise in an output."""
        points = self.units.points
        return (self.frontier.projected(points, self.scores**self.frontier.model.sense) - points)[:, :-1]

    @property
    def targets(self) -> np.ndarray:
        points = self.units.points[:, :-1]
        targets = np.abs(points + self.radial_changes + self.slacks)
        unused_by_peers = self.mixes.points(self.units.points)[:, :-1] == 0
        return np.where(unused_by_peers & (self.slacks > 0), 0.0, targets)

    @cached_property
    def _solutions(self) -> list[Solution]:
        return self.frontier.solve_own()

    @cached_property
    def _second_phase(self) -> Mixes:
        pairs = zip(self.units.points, self._solutions, strict=True)
        return Mixes.of([self.frontier.mix_with_most_slack(point, solution) for point, solution in pairs])


def snapped(scores: np.ndarray) -> np.ndarray:
    return np.where(np.abs(scores - 1) <= PRECISION, 1.0, scores)


def rank_scores(scores: np.ndarray) -> np.ndarray:
    """Scores that are equal to six decimals share the lowest rank."""
    return rank_largest_first(np.minimum(scores, 1e100).round(6)).astype(int)


def shown(scores: np.ndarray) -> np.ndarray:
    """Scores for a result, with a word for those whose programme has no solution."""
    return np.where(np.isinf(scores), np.array("infeasible", dtype=object), scores)
