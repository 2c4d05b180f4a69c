"""Lowers the sum of squares of many starting partitions at once, by Hartigan's moves of objects.

Made together, the moves include Lloyd's step. scikit-learn has only that step, which stops at partitions that one
move would improve.
"""

from dataclasses import dataclass

import numpy as np

from quantsheet.functions.core.results import ratio

_ROUNDS, _STEPS_PER_LOOK = 100_000, 6
_LEAST_WATCHED, _WATCHED_SHARE = 400, 8  # the objects near a border: at least so many, and one in so many
_NOISE = 1e-13  # of a squared distance, relative to the object's squared length


def spread_starts(values: np.ndarray, clusters: int, starts: int, random: np.random.Generator) -> np.ndarray:
    """A partition per start, around seeds drawn as by k-means++. `values` has a row per variable."""
    from scipy.spatial.distance import cdist

    count, objects = values.shape[1], np.ascontiguousarray(values.T)
    codes, nearest = np.zeros((starts, count), int), np.full((starts, count), np.inf)
    seeds = random.integers(count, size=starts)
    for code in range(clusters):
        distances = cdist(objects[seeds], objects, "sqeuclidean")
        np.maximum(codes, code * (distances < nearest), out=codes)
        np.minimum(nearest, distances, out=nearest)
        totals = np.cumsum(nearest, axis=1, out=distances)
        seeds = (totals > random.random((starts, 1)) * totals[:, -1:]).argmax(axis=1)
    return codes


def descend(values: np.ndarray, codes: np.ndarray, clusters: int) -> np.ndarray | None:
    """The partitions, a row each, once no object gains by moving; None if that is never reached.

    Most objects are far from any border. So moves are made among the nearest, and all are then looked at again.
    """
    codes, count = codes.copy(), values.shape[1]
    padded = np.vstack([values, np.ones(count), (values**2).sum(axis=0)])
    watched, active = max(_LEAST_WATCHED, count // _WATCHED_SHARE), np.arange(len(codes))
    totals = _totals(padded[None], codes, clusters)
    for _ in range(_ROUNDS):
        whole = _Partitions(padded[None], codes[active], totals)
        if watched >= count:
            return whole.codes if whole.settle(_ROUNDS) else None
        gains = whole.gains()[0]
        moving = gains.max(axis=1) > 0
        if not moving.any():
            return codes
        active, near = active[moving], np.argpartition(-gains[moving], watched, axis=1)[:, :watched]
        part = _Partitions(padded.take(near, axis=1).swapaxes(0, 1), codes[active[:, None], near], totals[moving])
        part.settle(_STEPS_PER_LOOK)
        codes[active[:, None], near], totals = part.codes, part.totals
    return None


@dataclass
class _Partitions:
    """Per partition: some objects, their clusters, and each cluster's totals over all its objects.

    An object is a column of its variables, a 1 and its squared length, so that one product gives all distances.
    """

    objects: np.ndarray
    codes: np.ndarray
    totals: np.ndarray

    def gains(self) -> tuple[np.ndarray, np.ndarray]:
        """What the best move of each object alone takes off the sum of squares, and what joining each cluster adds."""
        sizes = self.totals[:, :, -2:-1]
        centroids = self.totals[:, :, :-2] / sizes
        lengths = (centroids**2).sum(axis=2, keepdims=True)
        to_distances = np.concatenate([-2 * centroids, lengths, np.ones(lengths.shape)], axis=2)
        (partitions, clusters, width), count = to_distances.shape, self.objects.shape[2]
        to_costs = (to_distances * sizes / (sizes + 1)).reshape(len(self.objects), -1, width)
        costs = (to_costs @ self.objects).reshape(partitions, clusters, count)  # one product, if the objects are shared
        own = self.codes + clusters * np.arange(partitions)[:, None]
        leaving = (1 - _NOISE) * (sizes > 1) * (sizes + 1) / np.maximum(sizes - 1, 1)
        gains, cells = leaving.take(own, mode="clip"), own  # worked in place, and with no check of the bounds
        cells *= count
        cells += np.arange(count)
        gains *= costs.take(cells, mode="clip")
        costs.reshape(-1)[cells] = np.inf
        gains -= costs.min(axis=1)
        gains -= _NOISE * self.objects[:, -1]
        return gains, costs

    def settle(self, steps: int) -> bool:
        """Take at most so many steps; says whether all partitions came to rest."""
        active, part = np.arange(len(self.codes)), self
        for _ in range(steps):
            moving = part.step()
            self.codes[active], self.totals[active] = part.codes, part.totals
            if not moving.any():
                return True
            if not moving.all():
                objects = part.objects if len(part.objects) == 1 else part.objects[moving]
                active, part = active[moving], _Partitions(objects, part.codes[moving], part.totals[moving])
        return False

    def step(self) -> np.ndarray:
        """Make all the moves that gain, or only the best where together they gain less. Says which partitions moved."""
        gains, costs = self.gains()
        partitions, objects = np.divmod(np.flatnonzero(gains > 0), gains.shape[1])
        new = costs[partitions, :, objects].argmin(axis=1)
        totals = self._totals_after(partitions, objects, new)
        together = _explained(totals) - _explained(self.totals) >= gains.max(axis=1)
        if not together[partitions].all():
            made = together[partitions] | (objects == gains.argmax(axis=1)[partitions])
            partitions, objects, new = partitions[made], objects[made], new[made]
            totals = self._totals_after(partitions, objects, new)
        self.totals, self.codes[partitions, objects] = totals, new
        return np.bincount(partitions, minlength=len(gains)) > 0

    def _totals_after(self, partitions: np.ndarray, objects: np.ndarray, new: np.ndarray) -> np.ndarray:
        _, clusters, width = self.totals.shape
        moved = self.objects[partitions % len(self.objects), :, objects].ravel()

        def added_to(codes: np.ndarray) -> np.ndarray:
            cells = (partitions * clusters + codes)[:, None] * width + np.arange(width)
            return np.bincount(cells.ravel(), moved, self.totals.size).reshape(self.totals.shape)

        return self.totals + added_to(new) - added_to(self.codes[partitions, objects])


def _explained(totals: np.ndarray) -> np.ndarray:
    """Per partition, the sum of squares between the clusters; undefined if one is empty."""
    return ratio((totals[:, :, :-2] ** 2).sum(axis=2), totals[:, :, -2]).sum(axis=1)


def _totals(objects: np.ndarray, codes: np.ndarray, clusters: int) -> np.ndarray:
    return (codes[:, None] == np.arange(clusters)[:, None]).astype(float) @ objects.swapaxes(1, 2)
