"""Fritzke's growing neural gas, which scipy and scikit-learn lack."""

from dataclasses import dataclass

import numpy as np

_FAR = 1e150  # finite, so that a step of 0 leaves it in place, and beyond any value that a cell may hold


@dataclass(frozen=True)
class Rules:
    """The defaults are Fritzke's."""

    insert_every: int = 100
    max_edge_age: int = 50
    winner_step: float = 0.2
    neighbour_step: float = 0.006
    split_decay: float = 0.5
    error_decay: float = 0.005


class Network:
    """Neurons in a fixed number of slots. A free slot lies far out, where no signal finds it."""

    def __init__(self, first_two: np.ndarray, max_neurons: int, rules: Rules) -> None:
        self._rules = rules
        self._weights = np.full((max_neurons, first_two.shape[1]), _FAR, order="F")  # numpy's loops then run longer
        self._weights[:2] = first_two
        self._ones = np.ones(first_two.shape[1])
        self._errors = np.zeros(max_neurons)
        self._ages: list[dict[int, int]] = [{} for _ in range(max_neurons)]  # of the edge to each neighbour
        self._steps = rules.winner_step * np.eye(max_neurons)[:, :, None]  # per winner, of every neuron
        self.signals = 0

    @property
    def weights(self) -> np.ndarray:
        return self._weights[self._alive]

    @property
    def edges(self) -> np.ndarray:
        """A row per edge: its two neurons, as rows of `weights`, and its age."""
        place = self._alive.cumsum() - 1
        rows = [(place[a], place[b], age) for a, ages in enumerate(self._ages) for b, age in ages.items() if a < b]
        return np.array(sorted(rows))

    def learn(self, signal: np.ndarray) -> None:
        rules = self._rules
        offsets = signal - self._weights
        distances = np.square(offsets).dot(self._ones)
        winner = int(distances.argmin())
        self._errors[winner] += distances[winner]
        distances[winner] = np.inf
        ages = self._ages[winner]
        offsets *= self._steps[winner]
        self._weights += offsets
        for neighbour in ages:
            ages[neighbour] = self._ages[neighbour][winner] = ages[neighbour] + 1
        self._join(winner, int(distances.argmin()))
        if max(ages.values()) > rules.max_edge_age:
            for neighbour in [each for each, age in ages.items() if age > rules.max_edge_age]:
                self._part(winner, neighbour)
        self.signals += 1
        if self.signals % rules.insert_every == 0 and not self._alive.all():
            self._insert()
        self._errors *= 1 - rules.error_decay

    @property
    def _alive(self) -> np.ndarray:
        return self._weights[:, 0] != _FAR

    def _insert(self) -> None:
        """Put a neuron between the one with the largest error and the worst of its neighbours."""
        worst = int(np.where(self._alive, self._errors, -1).argmax())
        partner = max(sorted(self._ages[worst]), key=self._errors.__getitem__)
        new = int(self._alive.argmin())
        self._weights[new] = (self._weights[worst] + self._weights[partner]) / 2
        self._join(worst, new)
        self._join(partner, new)
        self._part(worst, partner)
        self._errors[[worst, partner]] *= self._rules.split_decay
        self._errors[new] = self._errors[worst]

    def _join(self, neuron: int, other: int) -> None:
        if other not in self._ages[neuron]:
            self._steps[neuron, other] = self._steps[other, neuron] = self._rules.neighbour_step
        self._ages[neuron][other] = self._ages[other][neuron] = 0

    def _part(self, neuron: int, neighbour: int) -> None:
        """Delete an edge, and the neighbour with it if that was its last."""
        del self._ages[neuron][neighbour], self._ages[neighbour][neuron]
        self._steps[neuron, neighbour] = self._steps[neighbour, neuron] = 0
        if not self._ages[neighbour]:
            self._weights[neighbour] = _FAR
