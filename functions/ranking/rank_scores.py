"""Ranks of columns of scores."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from quantsheet.functions.core import view, worksheet_function
from quantsheet.functions.core.arguments import Directions, Scores
from quantsheet.functions.core.checks import require_complete
from quantsheet.functions.core.labels import default_rows, label_text, require_unique
from quantsheet.functions.core.ranks import Ties, rank_largest_first
from quantsheet.functions.core.results import grid
from quantsheet.functions.statistics.directions import more_is_better


@dataclass(frozen=True)
class RankedScores:
    scores: pd.DataFrame
    places: np.ndarray

    @view
    def ranks(self) -> pd.DataFrame:
        """Each object's rank in each column."""
        return grid("Object", self.scores.index, self.scores.columns, self.places)

    @view
    def ranking(self) -> pd.DataFrame:
        """For each column, the objects and their scores from best to worst; tied objects keep their order."""
        order = np.argsort(self.places, axis=0, kind="stable")
        objects = self.scores.index.to_numpy(dtype=object)[order]
        pairs = np.dstack([objects, np.take_along_axis(self.scores.to_numpy(), order, axis=0)])
        headings = [each for name in self.scores.columns for each in (f"Object by {label_text(name)}", name)]
        return grid("Place", default_rows(len(order)), headings, pairs.reshape(len(order), -1)).infer_objects()


@worksheet_function("RANK_SCORES")
def rank_scores(scores: Scores, directions: Directions | None = None, ties: Ties = "min") -> RankedScores:
    """Ranks down each column of scores; 1 is best.

    Scores equal to 12 significant digits tie, so that rounding noise never separates two objects.

    Source: Maurice Kendall, "Rank Correlation Methods".

    Args:
        scores: Objects in rows, and one or more columns of scores.
        ties: For scores 9, 9, 5: min gives 1, 1, 3; average 1.5, 1.5, 3; dense 1, 1, 2.

    Example:
        =RANK_SCORES({"Town","Wage","Jobless"; "A",9,7; "B",9,4; "C",5,6}, "max,min")
        Object | Wage | Jobless
        A | 1 | 3
        B | 1 | 1
        C | 3 | 2
    """
    require_complete(scores, "scores")
    require_unique(scores.index, "scores")
    return RankedScores(scores, rank_largest_first(more_is_better(scores, directions), ties))
