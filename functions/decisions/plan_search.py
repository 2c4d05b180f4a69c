"""Bellman's backward recursion, keeping at each node the best few, or the undominated, ways to the end."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from quantsheet.functions.core import InputError
from quantsheet.functions.core.limits import at_most
from quantsheet.functions.decisions.dominance import undominated
from quantsheet.functions.decisions.network import Network

MOST_PLANS = at_most(10_000, "plans", "Searches for capacity plans")

_EQUAL = 1e-9


class Ways(NamedTuple):
    """Ways from one node to the end: their values, first moves, and places among the next node's ways."""

    values: np.ndarray
    moves: np.ndarray
    onward: np.ndarray


@dataclass(frozen=True)
class Plans:
    """Complete plans, best first: their values as gains, and plans by stages of moves."""

    values: np.ndarray
    paths: np.ndarray

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, chosen: Any) -> "Plans":
        return Plans(self.values[chosen], self.paths[chosen])

    @property
    def efficient(self) -> np.ndarray:
        """Whatever dominates a plan comes before it, so a list of the best plans is enough to tell."""
        standings = _standings(self.values)
        new = np.append(True, np.diff(standings, axis=0).any(axis=1))
        return np.isin(np.flatnonzero(new), undominated(standings, len(self)))[new.cumsum() - 1]


def reaches(values: Any, levels: Any) -> Any:
    return values >= levels - _EQUAL * np.maximum(np.abs(levels), 1)


@dataclass(frozen=True)
class Search:
    """Floors apply to the first criterion, as a gain."""

    network: Network

    @cached_property
    def best_ways(self) -> list[Ways]:
        """From every node, the one best way to the end; none from a dead end."""
        ways = self._recurse(self.network.gains, lambda values: _leading(values, 1))
        if not len(ways[0].values):
            raise InputError("moves: no plan runs from the first stage to the last; check the next states.")
        return ways

    @property
    def optimum(self) -> float:
        return self.best_ways[0].values[0, 0]

    @cached_property
    def ideal(self) -> Plans:
        """For each criterion, the plan that is best on it."""
        gains, count = self.network.gains, len(self.network.names)
        paths = [self._traced(self.best_ways).paths[0]]
        for first in range(1, count):
            order = [first, *range(first), *range(first + 1, count)]
            paths.append(self._traced(self._recurse(gains[:, order], lambda values: _leading(values, 1))).paths[0])
        return Plans(gains[paths].sum(axis=1), np.array(paths))

    def best(self, top: int | None, floor: float) -> Plans:
        most = min(top or MOST_PLANS + 1, MOST_PLANS + 1)
        return self._traced(self._recurse(self.network.gains, lambda values: _leading(values, most), floor))

    def efficient(self, top: int | None, floor: float) -> Plans:
        """With `top`, the floor is lowered from the optimum only until that many plans are found."""
        if top is not None:
            spread = sum(np.ptp(self.network.gains[moves, 0]) for moves in self.network.leaving if len(moves))
            for trial in self.optimum - spread / 4.0 ** np.arange(8, 0, -1):
                if trial > floor and len(plans := self.efficient(None, trial)) >= top:
                    return plans[:top]
        return self._traced(self._recurse(self.network.gains, _efficient, floor))[:top]

    @cached_property
    def _earned_before(self) -> np.ndarray:
        """The most that the first criterion can have gained on arrival at each node."""
        network = self.network
        earned = np.full(network.node_count, -np.inf)
        earned[0] = 0
        for node, moves in enumerate(network.leaving):
            np.maximum.at(earned, network.targets[moves], earned[node] + network.gains[moves, 0])
        return earned

    def _recurse(
        self, gains: np.ndarray, keep: Callable[[np.ndarray], np.ndarray], floor: float | None = None
    ) -> list[Ways]:
        """With a floor, a way is dropped as soon as no start could lift it that high."""
        network, nothing = self.network, np.empty(0, dtype=int)
        ways = [Ways(np.zeros((1, gains.shape[1])), nothing, nothing)] * network.node_count
        for node, moves in reversed(list(enumerate(network.leaving))):
            ahead = [ways[target].values for target in network.targets[moves]]
            counts = np.array([len(each) for each in ahead], dtype=int)
            firsts = moves.repeat(counts)
            values = np.concatenate([gains[:0], *ahead]) + gains[firsts]
            kept = np.arange(len(values))
            if floor is not None:
                totals = values[:, 0] + self._earned_before[node]
                kept = kept[np.isfinite(totals) & reaches(totals, floor)]
            kept = kept[keep(values[kept])] if len(kept) else kept
            if len(kept) > MOST_PLANS:
                raise InputError(f"The search meets more than {MOST_PLANS:,} plans; pass top or a tighter floor.")
            ways[node] = Ways(values[kept], firsts[kept], kept - (counts.cumsum() - counts).repeat(counts)[kept])
        return ways

    def _traced(self, ways: list[Ways]) -> Plans:
        paths = []
        for start in range(len(ways[0].values)):
            node, place, path = 0, start, []
            while node < len(self.network.leaving):
                path.append(ways[node].moves[place])
                node, place = self.network.targets[path[-1]], ways[node].onward[place]
            paths.append(path)
        return Plans(ways[0].values, np.array(paths, dtype=int))


def _standings(values: np.ndarray) -> np.ndarray:
    """Per criterion, 0 for the best value, 1 for the next, and so on; values that differ by noise stand together."""
    standings = np.zeros(values.shape, dtype=int)
    for column, standing in zip(values.T, standings.T, strict=True):
        order = np.argsort(-column)
        falling = column[order]
        standing[order[1:]] = np.cumsum(~reaches(falling[1:], falling[:-1]))
    return standings


def _leading(values: np.ndarray, count: int) -> np.ndarray:
    """The places of the best rows, criterion by criterion; complete ties keep their order."""
    last = np.partition(values[:, 0], -count)[-count] if len(values) > count else -np.inf
    places = np.flatnonzero(reaches(values[:, 0], last))
    return places[np.lexsort(_standings(values[places]).T[::-1])[:count]]


def _efficient(values: np.ndarray) -> np.ndarray:
    standings = _standings(values)
    order = np.lexsort(standings.T[::-1])
    return order[undominated(standings[order], MOST_PLANS)]
