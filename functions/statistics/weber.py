"""The Weber (spatial) median, which scipy lacks."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import ConvergenceError, worksheet_function
from quantsheet.functions.core.arguments import Table
from quantsheet.functions.core.checks import is_constant, require_complete
from quantsheet.functions.core.labels import require_unique
from quantsheet.functions.core.results import table
from quantsheet.functions.reading.identifiers import refuse_identifiers

_MOST_STEPS = 10_000
_TOLERANCE = 1e-10


@worksheet_function("WEBER_MEDIAN")
def weber_median(data: Table) -> pd.DataFrame:
    """The point with the least sum of Euclidean distances to the objects, and the median deviation from it.

    The variables are taken as they are, so the point depends on their units. For one variable it is the ordinary
    median. The median deviation is that of |x - point|, without the factor 1.4826.

    Source: Yehuda Vardi and Cun-Hui Zhang, "The multivariate L1-median and associated data depth".

    Keywords: geometric median, spatial median.

    Example:
        =WEBER_MEDIAN({"East","North"; 0,0; 4,0; 0,2; 40,20})
        Variable | Weber median | Median deviation
        East | 2 | 2
        North | 1 | 1
    """
    require_complete(data, "data")
    require_unique(data.index, "data")
    refuse_identifiers(data, "data")
    values = data.to_numpy()
    point = spatial_median(values)
    deviations = np.median(np.abs(values - point), axis=0)
    return table("Variable", data.columns, {"Weber median": point, "Median deviation": deviations})


def spatial_median(values: np.ndarray) -> np.ndarray:
    """The Weber median of the rows. Where the objects lie on a line and it is not unique, their ordinary median."""
    point, varying = np.median(values, axis=0), ~is_constant(values)
    if varying.sum() > 1:
        centred = values[:, varying] - point[varying]
        unit = np.abs(centred).max()
        point[varying] += unit * _descend(centred / unit)
    return point


def _descend(objects: np.ndarray) -> np.ndarray:
    point, negligible = np.zeros(objects.shape[1]), _TOLERANCE * objects.std(axis=0)
    for _ in range(_MOST_STEPS):
        offsets = objects - point
        nearest = objects[_lengths(offsets).argmin()]
        pull, resting, _ = _forces(objects - nearest)
        if np.linalg.norm(pull) < resting - 1e-12:
            return nearest
        step = _best_step(offsets)
        point = point + step
        if (np.abs(step) <= negligible).all():
            return point
    raise ConvergenceError("data: the Weber median did not converge; put the variables in units of similar size.")


def _forces(offsets: np.ndarray) -> tuple[np.ndarray, int, np.ndarray]:
    """The sum of the unit vectors to the objects, the number of objects at the point, and 1 / distance to the rest."""
    distances = _lengths(offsets)
    away = distances > 1e-15
    closeness = np.divide(1.0, distances, out=np.zeros_like(distances), where=away)
    return closeness @ offsets, int((~away).sum()), closeness


def _best_step(offsets: np.ndarray) -> np.ndarray:
    """Weiszfeld's step in the form of Vardi and Zhang, which always descends, or Newton's where that gains more.

    Weiszfeld's alone crawls when one variable dwarfs the others.
    """
    pull, resting, closeness = _forces(offsets)
    strength = np.linalg.norm(pull)
    if strength <= resting:
        return np.zeros_like(pull)
    safe = (1 - resting / strength) * pull / closeness.sum()
    hessian = closeness.sum() * np.eye(len(pull)) - (offsets.T * closeness**3) @ offsets
    bold = np.linalg.lstsq(hessian, pull, rcond=1e-14)[0]
    to_beat = _gain(offsets, safe)
    while (length := np.linalg.norm(bold)) > np.linalg.norm(safe):
        rounding = 1e-15 * len(offsets) * length
        if _gain(offsets, bold) > to_beat + rounding:
            return bold
        bold = bold / 2
    return safe


def _gain(offsets: np.ndarray, step: np.ndarray) -> float:
    """By how much a step shortens the sum of distances, in a form that does not subtract two large sums."""
    both = _lengths(offsets) + _lengths(offsets - step)
    return float(((2 * offsets - step) @ step / np.maximum(both, 1e-300)).sum())


def _lengths(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))
