"""What simulations share: batches of bounded size, and simulated p-values."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from quantsheet.functions.core import counted, note

_DRAWS_AT_ONCE = 100_000


def batches(reps: int, size: int) -> Iterator[tuple[int, int]]:
    """The shapes of the arrays that together hold `reps` samples of this size."""
    at_once = max(_DRAWS_AT_ONCE // size, 1)
    return ((min(at_once, reps - done), size) for done in range(0, reps, at_once))


def simulated_p(observed: Any, simulated: np.ndarray) -> Any:
    """The share of runs, the observed one included, that are at least as large. `simulated` has a row per run."""
    defined = np.isfinite(simulated).sum(axis=0)
    if undefined := int(len(simulated) - np.min(defined)):
        note(f"{counted(undefined, 'undefined run')} left out")
    note(f"Monte Carlo error of p up to {0.5 / np.sqrt(max(np.max(defined), 1)):.2g}")
    p = (1 + (np.isfinite(simulated) & (simulated >= observed)).sum(axis=0)) / (1 + defined)
    return np.where(np.isfinite(observed) & (2 * defined > len(simulated)), p, np.nan)
