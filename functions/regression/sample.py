"""What the optional columns of a regression mean for its rows."""

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, note
from quantsheet.functions.core.checks import refuse
from quantsheet.functions.estimation.least_squares import Errors


def clusters_for(errors: Errors, cluster_by: pd.Series | None) -> pd.Series | None:
    """The clusters, if this kind of errors uses them."""
    if errors == "cluster" and cluster_by is None:
        raise InputError("cluster_by is missing; clustered errors need a label per row.")
    if errors != "cluster" and cluster_by is not None:
        note("cluster_by is unused, since errors is not cluster")
        return None
    return cluster_by


def weighted_rows(used: np.ndarray, weights: pd.Series | None) -> np.ndarray:
    """The used rows but for those of weight 0, which count neither in the fit nor in its degrees of freedom."""
    if weights is None:
        return used
    refuse(weights, weights < 0, "weights", "a weight of at least 0")
    weightless = used & (weights == 0).to_numpy()
    if weightless.any():
        note(f"{counted(int(weightless.sum()), 'row')} of weight 0 left out", "left_out")
    return used & ~weightless
