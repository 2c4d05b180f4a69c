"""Scores each feature on its own by how much it tells about the class."""

from typing import Annotated

import numpy as np
import pandas as pd

from quantsheet.functions.core import InputError, counted, worksheet_function
from quantsheet.functions.core.arguments import Labels, Variables
from quantsheet.functions.core.checks import complete_rows
from quantsheet.functions.core.kinds import Number
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import grid
from quantsheet.functions.estimation.design import MOST_LEVELS, is_text
from quantsheet.functions.statistics.crosstabs import Crosstab
from quantsheet.functions.statistics.diversity import entropy
from quantsheet.functions.statistics.quantile_groups import quantile_codes


@worksheet_function("FEATURE_SCORES", paired=("y", "x"))
def feature_scores(
    y: Labels, x: Variables, bins: Annotated[int, Number(least=2, most=1000, whole=True)] = 5
) -> pd.DataFrame:
    """Ranks features by symmetrical uncertainty with the class, beside Cramér's V and the information value.

    A numeric feature is cut into bins as by QUANTILE_GROUPS; text, and a number with at most `bins` values, keeps its
    levels. Blanks are dropped feature by feature. For the information value, a bin without events or without non-events
    first gets 0.5 added to both its counts. A constant feature scores 0.

    Source: Lei Yu and Huan Liu, "Feature selection for high-dimensional data: a fast correlation-based filter
    solution".

    Args:
        y: The class of each row; there must be two classes.
        x: The features, a column each.
        bins: The number of bins for a numeric feature.

    Example:
        =FEATURE_SCORES({"Failed"; 1; 1; 1; 0; 0; 0; 0; 1}, {"Loss"; 1; 1; 1; 1; 0; 0; 0; 0})
        Feature | Symmetrical uncertainty | Cramér's V | Information value | Rank
        Loss | 0.1887 | 0.5 | 1.0986 | 1
    """
    known = complete_rows(y)
    if y.nunique() != 2:
        raise InputError(f"y: found {counted(y.nunique(), 'label')}; exactly 2 are needed.")
    scores = np.array(
        [_scores(Crosstab.of(_binned(column, bins), y.to_numpy()[known])) for _, column in x[known].items()]
    )
    result = grid("Feature", x.columns, ["Symmetrical uncertainty", "Cramér's V", "Information value"], scores)
    return result.assign(Rank=rank_largest_first(scores[:, 0])).sort_values("Rank", kind="stable")


def _binned(column: pd.Series, bins: int) -> np.ndarray:
    levels = column.nunique()
    if is_text(column) and levels > MOST_LEVELS:
        raise InputError(
            f"x: {label_text(column.name)} has {levels:,} different texts; at most {MOST_LEVELS} are allowed."
        )
    if is_text(column) or levels <= bins:
        return column.to_numpy()
    values = column.to_numpy(dtype=float, copy=True)
    filled = ~np.isnan(values)
    values[filled] = quantile_codes(values[filled], bins, np.ones(filled.sum()))
    return values


def _scores(crosstab: Crosstab) -> tuple[float, float, float]:
    counts = crosstab.counts
    if counts.shape[1] < 2:
        return np.nan, np.nan, np.nan
    if len(counts) < 2:
        return 0.0, 0.0, 0.0
    apart = entropy(counts.sum(axis=0)) + entropy(counts.sum(axis=1))
    padded = counts + 0.5 * (counts == 0).any(axis=1, keepdims=True)
    first, second = (padded / padded.sum(axis=0)).T
    shared = max(apart - entropy(counts.ravel()), 0)
    return 2 * shared / apart, crosstab.cramers_v, (first - second) @ np.log(first / second)
