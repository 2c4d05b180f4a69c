"""Scores points against a frontier, and accepts a score only with proof that it is optimal."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quantsheet.functions.efficiency.programme import Model, Programme, Solution, unsolved

_ACCURACY = 1e-7
_NOISE = 1e-12
_TRIAL_SCORES = (1.0, 1e-3, 1e-6, 1e-9, 1e-12, 1e-15, 1e3, 1e6)


@dataclass(frozen=True)
class Mixes:
    """A mix of reference units for each point, as a sparse matrix: point, peer and λ per entry."""

    count: int
    owners: np.ndarray
    peers: np.ndarray
    lambdas: np.ndarray

    @classmethod
    def of(cls, mixes: Sequence[tuple[np.ndarray, np.ndarray]]) -> "Mixes":
        peers, lambdas = zip(*mixes, strict=True)
        owners = np.repeat(np.arange(len(mixes)), [len(each) for each in peers])
        return cls(len(mixes), owners, np.concatenate(peers), np.concatenate(lambdas))

    def points(self, reference: np.ndarray) -> np.ndarray:
        mixed = np.zeros((self.count, reference.shape[1]))
        np.add.at(mixed, self.owners, self.lambdas[:, None] * reference[self.peers])
        return mixed


@dataclass(frozen=True)
class Frontier:
    """The best practice among `reference`, whose rows are points (-inputs, outputs, 1)."""

    model: Model
    reference: np.ndarray

    @cached_property
    def means(self) -> np.ndarray:
        means = np.abs(self.reference).mean(axis=0)
        return np.where(means > 0, means, 1.0)

    def solve_own(self) -> list[Solution]:
        """The optimum for each reference unit."""
        shared = Programme(self.model, self.reference, self.means)
        attempts: list[Solution | None] = [None] * len(self.reference)
        for unit in self._tour(self.reference):
            attempts[unit] = shared.solve(self.reference[unit], own=unit)
        solutions = self._verified(self.reference, attempts, [None] * len(attempts))
        solved = [solution for solution in solutions if solution is not None]
        if len(solved) < len(solutions):  # every unit can at least copy itself
            raise unsolved()
        return solved

    def score(self, points: np.ndarray, barred: Sequence[int | None] | None = None) -> np.ndarray:
        """θ or 1/φ of any points, each without its `barred` reference unit; infinite where no mix will do."""
        barred = [None] * len(points) if barred is None else barred
        shared = Programme(self.model, self.reference, self.means)
        shared.admit(np.unique(self.reference.argmax(axis=0)))
        attempts: list[Solution | None] = [None] * len(points)
        for place in self._tour(points):
            attempts[place] = shared.solve(points[place], barred=barred[place])
        solutions = self._verified(points, attempts, barred)
        return np.array([np.inf if each is None else self.score_of(each) for each in solutions])

    def score_of(self, solution: Solution) -> float:
        if self.model.orientation == "input":
            return solution.factor
        return 1 / solution.factor if solution.factor > _NOISE else np.inf

    def mix_with_most_slack(self, point: np.ndarray, solution: Solution) -> tuple[np.ndarray, np.ndarray]:
        """The second phase, which has nothing to choose where the first has a single optimum."""
        if solution.unique:
            return solution.peers, solution.lambdas
        face = np.union1d(solution.face, solution.peers)
        [moved] = self.projected(point[None, :], np.array([solution.factor]))
        programme = Programme(self.model, self.reference[face], self._scale_of(moved))
        peers, lambdas = programme.most_slack(moved, np.append(1 / self.means[:-1], 0.0))
        return face[peers], lambdas

    def projected(self, points: np.ndarray, factors: np.ndarray) -> np.ndarray:
        """The points after the radial change."""
        moved = points.copy()
        moved[:, self.model.radial] *= factors[:, None]
        return moved

    def sizes(self, points: np.ndarray) -> np.ndarray:
        """How large each point's inputs are beside those of the average unit."""
        return -(points / self.means)[:, : self.model.input_count].mean(axis=1)

    def _tour(self, points: np.ndarray) -> list[int]:
        """An order in which like follows like, so that each solve starts from a basis close to its optimum."""
        traits = points / self.means
        traits[:, self.model.radial] /= np.abs(traits[:, self.model.radial].mean(axis=1, keepdims=True))

        def split(places: np.ndarray) -> list[int]:
            if len(places) < 2:
                return places.tolist()
            own = traits[places]
            places = places[own[:, np.ptp(own, axis=0).argmax()].argsort(kind="stable")]
            half = len(places) // 2
            return places.tolist() if half < 4 else split(places[:half]) + split(places[half:])

        return split(np.arange(len(points)))

    def _scale_of(self, point: np.ndarray) -> np.ndarray:
        return np.where(point == 0, self.means * self.sizes(point[None, :]), np.abs(point))

    def _verified(
        self, points: np.ndarray, attempts: list[Solution | None], barred: Sequence[int | None]
    ) -> list[Solution | None]:
        """The attempts, with each that lacks proof solved again on its own. None then means infeasible."""
        solved = {place: attempt for place, attempt in enumerate(attempts) if attempt is not None}
        proven = np.zeros(len(points), dtype=bool)
        if solved:
            proven[list(solved)] = self._are_optimal(points[list(solved)], list(solved.values()))
        return [
            attempt if proof else self._solve_alone(points[place], barred[place])
            for place, (attempt, proof) in enumerate(zip(attempts, proven, strict=True))
        ]

    def _solve_alone(self, point: np.ndarray, barred: int | None) -> Solution | None:
        """A fresh model of all reference units, scaled by the point itself: slow, but as well posed as can be.

        A score far from 1 is lost in the solver's tolerances, so the point is moved by one trial score after another.
        """
        allowed = np.array([unit for unit in range(len(self.reference)) if unit != barred], dtype=int)
        infeasible = False
        for score in _TRIAL_SCORES:
            trial = score**self.model.sense
            [moved] = self.projected(point[None, :], np.array([trial]))
            programme = Programme(self.model, self.reference, self._scale_of(moved))
            programme.admit(allowed)
            solution = programme.solve(moved, barred=barred)
            infeasible |= solution is None and programme.is_infeasible
            if solution is None or (trial != 1 and solution.factor < _ACCURACY):  # overshot: it would pass for 0
                continue
            if self._are_optimal(moved[None, :], [solution])[0]:
                return solution._replace(factor=solution.factor * trial, duals=solution.duals * trial)
        if infeasible:
            return None
        raise unsolved()

    def _are_optimal(self, points: np.ndarray, solutions: list[Solution]) -> np.ndarray:
        """Whether each mix is feasible in the data's own terms, and the duals bound the objective at its value.

        The solver's tolerances are absolute, so alone they would let a very small input or output be ignored.
        """
        factors = np.array([each.factor for each in solutions])
        duals = np.array([each.duals for each in solutions])
        mixed = Mixes.of([(each.peers, each.lambdas) for each in solutions]).points(self.reference)
        wanted = self.projected(points, factors)
        allowance = _ACCURACY * np.abs(wanted) + _NOISE * (wanted == 0) * self.means * self.sizes(points)[:, None]
        least, most = self.model.lambda_sum
        feasible = (mixed >= wanted - allowance)[:, :-1].all(axis=1)
        feasible &= (mixed[:, -1] >= least - _ACCURACY) & (mixed[:, -1] <= most + _ACCURACY)
        worth = duals * points
        radial = worth[:, self.model.radial].sum(axis=1)
        bound = self.model.sense * (worth.sum(axis=1) - radial)
        closed = (np.abs(bound - factors) <= _ACCURACY * factors) & (np.abs(np.abs(radial) - 1) <= _ACCURACY)
        # φ is 0 where no mix makes one of the outputs; θ never is, since every unit uses some input.
        nil = (np.maximum(factors, np.abs(bound)) <= _NOISE) & (self.model.orientation == "output")
        return feasible & (closed | nil)
