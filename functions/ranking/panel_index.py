"""Scores of the same objects in several periods."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from quantsheet.functions.core import QuantsheetError, counted, note, view, worksheet_function
from quantsheet.functions.core.arguments import Directions, Panel, Weights
from quantsheet.functions.core.labels import label_text
from quantsheet.functions.core.notes import collect_notes
from quantsheet.functions.core.ranks import rank_largest_first
from quantsheet.functions.core.results import blank_gaps, grid
from quantsheet.functions.ranking.aggregates import warn_of_aggregates
from quantsheet.functions.ranking.methods import Method, score_by
from quantsheet.functions.ranking.weights import Weighted, Weighting
from quantsheet.functions.statistics.scaling import Criteria


@dataclass(frozen=True)
class PanelIndex:
    by_period: pd.DataFrame

    @view
    def scores(self) -> pd.DataFrame:
        """Objects by periods; blank where an object is absent."""
        return blank_gaps(self.by_period)

    @view
    def ranks(self) -> pd.DataFrame:
        """Ranks within each period."""
        scores = self.by_period
        return blank_gaps(grid("Object", scores.index, scores.columns, rank_largest_first(scores.to_numpy())))


@worksheet_function("PANEL_INDEX")
def panel_index(
    panel: Panel,
    method: Method = "hellwig",
    directions: Directions | None = None,
    weights: Weighting | Weights | None = None,
    pooled: bool = True,
) -> PanelIndex:
    """A score for each object in each period, from a long table of object, period and criteria.

    Pooled scores share one scale, so a rise is progress. Scores scaled period by period tell only where an object
    stands among the others. Weighting methods and constant criteria are judged on the same rows as the scale.

    Source: Marek Kiczek, "Convergence in the development of the communes of Podkarpackie province".

    Args:
        method: hellwig, topsis, positional or mean, with its usual norm or one appended: topsis_zscore.
        pooled: TRUE scales all periods together, FALSE each on its own.

    Example:
        =PANEL_INDEX({"Town","Year","Income"; "A",2023,10; "B",2023,20; "A",2024,15; "B",2024,30}, "mean")
        Object | 2023 | 2024
        A | 0 | 0.25
        B | 0.5 | 1
    """
    criteria = Criteria.of(panel, directions, "panel")
    rows, objects = panel.index.get_level_values(0).factorize(use_na_sentinel=False)
    columns, periods = panel.index.get_level_values(1).factorize(use_na_sentinel=False)
    scores = np.full((len(objects), len(periods)), np.nan)
    warn_of_aggregates(panel[columns == np.bincount(columns).argmax()].droplevel(1))  # in the fullest period
    if pooled:
        scores[rows, columns] = score_by(method, Weighted.of(criteria, weights))
    else:
        for column, period in enumerate(periods):
            inside = columns == column
            part = Criteria(panel[inside], criteria.directions, criteria.oriented[inside])
            scores[rows[inside], column] = _score_period(part, period, method, weights)
    if absent := scores.size - len(panel):
        note(f"{counted(absent, 'score')} blank for lack of a row")
    result = grid("Object", objects, periods, scores)
    ordered = not any(isinstance(period, str) for period in periods)
    return PanelIndex(result.sort_index(axis="columns") if ordered else result)


def _score_period(criteria: Criteria, period: Any, method: str, weights: str | pd.Series | None) -> np.ndarray:
    try:
        with collect_notes() as remarks:
            scores = score_by(method, Weighted.of(criteria, weights))
    except QuantsheetError as failure:
        raise type(failure)(f"panel, period {label_text(period)}: {str(failure).removeprefix('data: ')}") from failure
    for remark in remarks:
        note(f"in {label_text(period)} {remark}")
    return scores
