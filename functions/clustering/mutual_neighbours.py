"""Ward's merges from the clusters' centroids, many at a time and without a table of distances.

Two clusters that are each other's nearest stay so whatever else merges, so all such pairs can merge at once.
"""

import numpy as np

_BLOCK = 65_536  # costs held at once, which stay in the processor's cache
_MOST_SEARCHES = 8  # per object; about 3 are usual, and far more would be slower than a table of distances
_NOISE = 1e-12


def ward_merges(values: np.ndarray) -> np.ndarray | None:
    """The rows of scipy's linkage matrix; None where merges may tie, or too few pairs are found at a time."""
    count = len(values)
    centroids, sizes, parts = values - values.mean(axis=0), np.ones(count), np.arange(count)
    nearest, stale = np.zeros(count, int), np.arange(count)
    rounds, made, searches = [], count, 0
    while len(parts) > 1:
        searches += len(stale)
        found = _nearest(centroids, sizes, stale) if searches <= _MOST_SEARCHES * count else None
        if found is None:
            return None
        nearest[stale], places = found, np.arange(len(parts))
        merging = nearest[nearest] == places
        first = np.flatnonzero(merging & (places < nearest))
        second = nearest[first]
        gaps, joint = centroids[second] - centroids[first], sizes[first] + sizes[second]
        heights = np.sqrt(2 * sizes[first] * sizes[second] / joint * (gaps**2).sum(axis=1))
        rounds.append(np.column_stack([parts[first], parts[second], heights, joint]))
        centroids[first] += gaps * (sizes[second] / joint)[:, None]
        sizes[first], parts[first] = joint, made + np.arange(len(first))
        made += len(first)
        kept = ~merging | (places < nearest)
        stale, nearest = np.flatnonzero(merging[nearest][kept]), (kept.cumsum() - 1)[nearest[kept]]
        centroids, sizes, parts = centroids[kept], sizes[kept], parts[kept]
    return _in_rising_order(np.vstack(rounds))


def _nearest(centroids: np.ndarray, sizes: np.ndarray, clusters: np.ndarray) -> np.ndarray | None:
    """For some clusters, the one that is cheapest to merge with; None unless each is clearly so."""
    lengths, ones, inverses = (centroids**2).sum(axis=1), np.ones(len(sizes)), 1 / sizes
    left, right = np.column_stack([-2 * centroids, lengths, ones]), np.vstack([centroids.T, ones, lengths])
    nearest, at_once, noise = [], max(1, _BLOCK // len(sizes)), _NOISE * lengths.max()
    are_single = sizes.max() == 1
    for start in range(0, len(clusters), at_once):
        own = clusters[start : start + at_once]
        costs, rows = left[own] @ right, np.arange(len(own))
        if not are_single:
            costs /= inverses[own, None] + inverses
        costs[rows, own] = np.inf
        best = costs.argmin(axis=1)
        least = costs[rows, best]
        costs[rows, best] = np.inf
        if not (costs.min(axis=1) - least > noise * sizes[own]).all():
            return None
        nearest.append(best)
    return np.concatenate(nearest)


def _in_rising_order(merges: np.ndarray) -> np.ndarray | None:
    order, leaves = np.argsort(merges[:, 2]), len(merges) + 1
    merges = merges[order]
    if (np.diff(merges[:, 2]) <= _NOISE * merges[1:, 2]).any():
        return None
    renumbered = np.append(np.arange(leaves), leaves + np.argsort(order))
    merges[:, :2] = np.sort(renumbered[merges[:, :2].astype(int)], axis=1)
    return merges
