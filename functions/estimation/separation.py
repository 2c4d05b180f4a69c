"""Finds the columns that predict a class perfectly, for which a likelihood has no finite estimates."""

from typing import Any

import numpy as np

from quantsheet.functions.core import ConvergenceError
from quantsheet.functions.core.labels import listed
from quantsheet.functions.estimation.design import Design

_ROWS_AT_A_TIME = 300


def refuse_separation(design: Design, matrix: np.ndarray, classes: np.ndarray, what: str, model: str) -> None:
    """Raise if the classes are wholly or partly separated, naming as few columns as suffice and `what` they split."""
    scaled, places = _robustly_scaled(matrix), design.places

    def separate(headings: list[Any]) -> bool:
        return _is_separated(scaled[:, [0, *(place for heading in headings for place in places[heading])]], classes)

    culprits = list(places)
    if not separate(culprits):
        return
    culprits = next(([heading] for heading in culprits if separate([heading])), culprits)
    for heading in culprits[::-1] if len(culprits) > 2 else ():
        others = [other for other in culprits if other != heading]
        culprits = others if separate(others) else culprits
    verb = "separates" if len(culprits) == 1 else "together separate"
    raise ConvergenceError(
        f"x: {listed(culprits)} {verb} {what}, so the {model} has no finite estimates; "
        "leave a column out or merge rare levels."
    )


def _is_separated(matrix: np.ndarray, classes: np.ndarray) -> bool:
    """Whether some coefficients favour every case's own class over each other one, strictly at least once.

    This is the linear programme of Konis, Linear programming algorithms for detecting separated data (2007).
    """
    from scipy import optimize

    identity = np.eye(classes.max() + 1)[:, 1:]
    rows = matrix / np.abs(matrix).max(axis=1, keepdims=True)
    contrasts = [
        np.kron(identity[own] - identity[other], np.unique(rows[classes == own], axis=0))
        for own in range(len(identity))
        for other in range(len(identity))
        if own != other
    ]
    margins = np.vstack(contrasts)
    # Few rows ever bind, so they join the programme only as they are violated: all at once would take minutes.
    imposed = np.zeros(len(margins), dtype=bool)
    imposed[:: 1 + len(margins) // _ROWS_AT_A_TIME] = True
    while True:
        best = optimize.linprog(-margins.sum(axis=0), -margins[imposed], np.zeros(imposed.sum()), bounds=(-1, 1))
        if not best.success:
            raise ConvergenceError("x: the check for separation did not finish; look for extreme values.")
        slack = np.where(imposed, 0, margins @ best.x)
        if -best.fun <= 1e-6 or slack.min() > -1e-9:
            return -best.fun > 1e-6
        imposed[np.argsort(slack)[: min(_ROWS_AT_A_TIME, (slack < 0).sum())]] = True


def _robustly_scaled(matrix: np.ndarray) -> np.ndarray:
    """Columns about their medians, in typical distances from them: an outlier must not flatten the other rows."""
    centred = matrix[:, 1:] - np.median(matrix[:, 1:], axis=0)
    spreads = [np.median(np.abs(column[column != 0])) for column in centred.T]
    return np.column_stack([matrix[:, 0], centred / spreads])
