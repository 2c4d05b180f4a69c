"""Rows sorted into groups of equal size by one variable."""

from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import counted, note, worksheet_function
from quantsheet.functions.core.arguments import PositiveCount, Values
from quantsheet.functions.core.checks import refuse, require_size
from quantsheet.functions.core.ranges import SeriesOf
from quantsheet.functions.core.ranks import significant
from quantsheet.functions.core.results import blank_where


@worksheet_function("QUANTILE_GROUPS", paired=("values", "weights"))
def quantile_groups(
    values: Annotated[pd.Series, SeriesOf("numbers", gaps=True)], bins: PositiveCount = 5, weights: Values | None = None
) -> pd.DataFrame:
    """Each row's quantile group, 1 being the lowest: quintiles by default.

    The limits are those of PERCENTILE.INC. Equal values stay together, and a value on a limit goes to the lower group,
    so heavy ties can leave a group empty. A blank stays blank.

    Source: Rob Hyndman and Yanan Fan, "Sample quantiles in statistical packages".

    Keywords: quartiles, deciles, binning.

    Args:
        bins: The number of groups.
        weights: A sampling weight per row, so that the groups have equal weight rather than equally many rows.

    Example:
        =QUANTILE_GROUPS({30; 10; 50; 20; 40}, 2)
        Group
        1
        1
        2
        1
        2
    """
    known = values.notna().to_numpy()
    if weights is not None:
        refuse(weights, known & ~(weights >= 0), "weights", "a weight of at least 0")
    mass = np.ones(known.sum()) if weights is None else weights.to_numpy()[known]
    require_size(int(np.count_nonzero(mass)), 2, "values", "row" if weights is None else "weighted row")
    groups = np.zeros(len(values), dtype=int)
    groups[known] = quantile_codes(values.to_numpy()[known], bins, mass)
    if empty := bins - len(np.unique(groups[known])):
        note(f"{counted(empty, 'group')} left empty")
    return pd.DataFrame({"Group": blank_where(~known, groups)}, index=values.index)


def quantile_codes(values: np.ndarray, bins: int, weights: np.ndarray) -> np.ndarray:
    """The groups, from 1, of at least two values without blanks."""
    _, places = np.unique(significant(values), return_inverse=True)
    masses = np.bincount(places, weights)
    below = (np.cumsum(masses) - masses)[places]
    positions = bins * below / (weights.sum() * (1 - 1 / np.count_nonzero(weights)))
    return np.clip(np.ceil(positions - 1e-9), 1, bins).astype(int)
